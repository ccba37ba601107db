"""Corrections and false alarms, beside Aspell, Hunspell and symspellpy. Times are processor times.

python benchmarks/spelling.py DATA en|sv|ta [--model M] [--peers NAME...]
"""

import argparse
import random
import time
from collections import Counter
from pathlib import Path

from mistyping import with_slips

import rerank
from rerank.text.tokens import WORD

CLEAN_TEXT = {"en": "eval/en/gmb-sample.txt", "sv": "eval/sv/ntrex-news.txt", "ta": "eval/ta/ntrex-news.txt"}
TAMIL_LISTS = ("ta_wordlist", "ta_frequency_top100k")
PEERS = ("Aspell", "Hunspell", "symspellpy")
SLIP_RATE = 0.05
CHECKED_WORDS = 100_000

Case = tuple[str, str, str]
"""A misspelling, the word meant, and the text before it."""


class Rerank:
    def __init__(self, model: str) -> None:
        self.predictor = rerank.load(model, strict=True)

    def accepts(self, word: str) -> bool:
        return not self.predictor.check(word, k=0)

    def corrections(self, word: str, context: str) -> list[str]:
        return [suggestion.word for suggestion in self.predictor.correct(word, context)]


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("data", type=Path)
    parser.add_argument("language", choices=CLEAN_TEXT)
    parser.add_argument("--model")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=PEERS)
    arguments = parser.parse_args()
    data, language, model = arguments.data, arguments.language, arguments.model or arguments.language
    lines = list(rerank.read_lines(data / CLEAN_TEXT[language]))
    counts = tamil_counts(data) if language == "ta" else {}
    systems = {"rerank": Rerank(model)} | peers(arguments.peers, language, counts)
    if language == "en":
        known = {word.lower() for word in rerank.read_lines("/usr/share/dict/american-english")}
        holbrook = [case for case in read_cases(data, "en_holbrook") if WORD.fullmatch(case[0])]
        compare("en_wikipedia", read_cases(data, "en_wikipedia"), systems)
        compare(
            "en_holbrook, non-words", [case for case in holbrook if case[0].lower() not in known], systems
        )
    else:
        cases = with_slips(lines, SLIP_RATE, random.Random(0))[1]
        listed = [case for case in cases if case[1] in counts]
        parts = {
            "the word meant is listed": listed,
            "and the slip is not": [c for c in listed if c[0] not in counts],
        }
        compare("synthetic slips", cases, systems, parts if counts else {})
    false_alarms(lines, systems)
    if language == "ta":
        systems.clear()  # The garbage collector would walk the peers' indexes in rerank's time.
        time_checking(model, lines)


def peers(names: list[str], language: str, counts: dict[str, int]) -> dict:
    from spelling_peers import Aspell, Hunspell, Symspell

    makers = {"Aspell": lambda: Aspell(language), "Hunspell": lambda: Hunspell(language, counts)}
    if language != "sv":  # symspellpy has no Swedish list.
        makers["symspellpy"] = lambda: Symspell(counts)
    return {name: make() for name, make in makers.items() if name in names}


def tamil_counts(data: Path) -> dict[str, int]:
    """The lists that the Tamil model is made from, unweeded."""
    counts: Counter[str] = Counter()
    for name in TAMIL_LISTS:
        for word, count, *_ in map(str.split, rerank.read_lines(data / f"lexicons/{name}.tsv.xz")):
            counts[word] += int(count) + 1
    return counts


def read_cases(data: Path, name: str) -> list[Case]:
    rows = [[*line.split("\t"), ""] for line in rerank.read_lines(data / f"spelling/{name}.tsv")]
    return [(wrong, right, context and context + " ") for wrong, right, context, *_ in rows]


def compare(title: str, cases: list[Case], systems: dict, parts: dict[str, list[Case]] | None = None) -> None:
    """Case is ignored. `parts` are some of the cases, to be summed apart."""
    print(
        "\n| errors | count | system | flagged, % | first, % | in five, % | ms a word |\n" + "|---" * 7 + "|"
    )
    for name, system in systems.items():
        started = time.process_time()
        lists = {case: system.corrections(case[0], case[2])[:5] for case in rerank.show_progress(cases, name)}
        each = 1000 * (time.process_time() - started) / len(lists)
        outcomes = {}
        for case, listed in lists.items():
            words = [word.lower() for word in listed]
            outcomes[case] = (
                not system.accepts(case[0]),
                words[:1] == [case[1].lower()],
                case[1].lower() in words,
            )
        for part, among in ({title: cases} | (parts or {})).items():
            shares = [
                f"{100 * sum(column) / len(among):.1f}"
                for column in zip(*map(outcomes.get, among), strict=True)
            ]
            print(f"| {part} | {len(among):,} | {name} | {' | '.join(shares)} | {each:.1f} |", flush=True)


def false_alarms(lines: list[str], systems: dict) -> None:
    """Every flag counts, though a few are real errors in the text."""
    words = [word for line in lines for word in WORD.findall(line.replace("’", "'"))]
    print(
        f"\n| system | flags in 100 of {len(words):,} clean words | of those without a capital |\n|---|---|---|"
    )
    plain = sum(word == word.lower() for word in words)
    for name, system in systems.items():
        if isinstance(system, Rerank):
            flagged = [found.word for line in lines for found in system.predictor.check(line, k=0)]
        else:
            flagged = [word for word in words if not system.accepts(word)]
        in_lower_case = sum(word == word.lower() for word in flagged)
        print(
            f"| {name} | {100 * len(flagged) / len(words):.2f} | {100 * in_lower_case / plain:.2f} |",
            flush=True,
        )


def time_checking(model: str, lines: list[str]) -> None:
    """From loading on. The text is repeated, with other slips each time."""
    typed, words, rng = [], 0, random.Random(1)
    while words < CHECKED_WORDS:
        for line in with_slips(lines, SLIP_RATE, rng)[0]:
            if words < CHECKED_WORDS:
                typed.append(line)
                words += len(WORD.findall(line))
    started = time.process_time()
    predictor = rerank.load(model, strict=True)
    flagged = sum(len(predictor.check(line)) for line in rerank.show_progress(typed, "Checking"))
    print(f"\n{words:,} words checked, and {flagged:,} corrected, in {time.process_time() - started:.1f} s")


if __name__ == "__main__":
    main()
