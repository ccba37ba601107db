"""For spelling.toml: each method's accuracy and time, for short and long words, as in the paper's tables."""

import random
import time

import regex

import rerank

METHODS = ("paper-1", "paper-2", "paper-3", "paper", "channel")
letters_of = regex.compile(r"\X").findall


def corrections_by_method(locate, model: str, test: str, slips: int, methods=METHODS):
    """A slip is one letter changed for any other. Times leave out the stemming of the lexicon."""
    found = [
        word for line in rerank.read_lines(locate(test)) for word in regex.finditer(r"[\p{L}\p{M}]{4,}", line)
    ]
    alphabet = sorted({letter for word in found for letter in letters_of(word[0]) if not letter.isascii()})
    chance, cases = random.Random(0), []
    for word in chance.sample(found, slips):
        letters = letters_of(word[0])
        letters[chance.randrange(len(letters))] = chance.choice(alphabet)
        cases.append(("".join(letters), word[0], word.string[: word.start()], len(letters) > 5))
    for method in methods:
        predictor = rerank.load(model, scorers={"ngram": 1, "spelling": {"method": method}}, strict=True)
        for typed, *_ in rerank.show_progress(
            cases[:2] if method in ("paper-1", "channel") else cases, method
        ):
            predictor.correct(typed)
        for long in (False, True):
            chosen = [case for case in cases if case[3] == long]
            started = time.process_time()
            lists = [[s.word for s in predictor.correct(typed, before)] for typed, _, before, _ in chosen]
            outcomes = [
                (words[:1] == [case[1]], case[1] in words) for case, words in zip(chosen, lists, strict=True)
            ]
            yield {
                "method": method,
                "letters": "over 5" if long else "up to 5",
                "slips": len(chosen),
                "first, %": 100 * sum(first for first, _ in outcomes) / len(chosen),
                "in five, %": 100 * sum(among for _, among in outcomes) / len(chosen),
                "ms a word": 1000 * (time.process_time() - started) / len(chosen),
            }
