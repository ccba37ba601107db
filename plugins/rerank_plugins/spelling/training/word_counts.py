"""The words of the text and the lists together, and how common each is."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import rerank
from rerank_plugins.spelling.training.hyphenated import HyphenatedCounts, hyphenated_in

_IN_DICTIONARY, _IN_LEXICON = 1.5, 0.3
"""What being in such a list adds to a word's count in the text."""
_FEWEST_AS_NAME, _FEWEST_AS_NOUN = 6, 2
"""Rarer names are many, and `check` lets a name pass without knowing it."""
_HYPHEN, _OPENING = rerank.Token("-", "-", False), rerank.Token("", "<s>", False)


class LexiconCounts:
    """Each word's rate: the sum of its rates in the text and in each list that has counts."""

    def __init__(self, host: rerank.Host, corpus: rerank.Corpus) -> None:
        """It starts with the vocabulary."""
        words = slice(host.vocabulary.first_word, None)
        self.spellings = dict(zip(host.vocabulary.keys[words], host.vocabulary.spellings[words], strict=True))
        self.checked: set[str] = set()
        self.in_edited_text: Counter[str] = Counter()
        self._host = host
        self._in_lists: dict[str, float] = {}
        self._in_text: Counter[str] = Counter()
        self._edited_tokens: Counter[rerank.Token] = Counter()
        self._hyphenated = HyphenatedCounts(host)
        for source, unedited, counts, hyphenated in corpus.map(_count_words, "Counting words"):
            self._hyphenated.add_text(source, Counter() if unedited else hyphenated)
            for token, count in self._unelided(counts):
                self._in_text[token.key] += count
                if not unedited:
                    self.in_edited_text[token.key] += count
                    self._edited_tokens[token] += count
        self._text_size = self._in_text.total() or 1

    def cost(self, key: str) -> float:
        """A word's negative log probability, up to a constant."""
        return -math.log(max(self._in_text[key], _IN_LEXICON) / self._text_size + self._in_lists.get(key, 0))

    def hyphenated(self) -> list[str]:
        return self._hyphenated.lines(self._text_size, self.in_edited_text)

    def add_rare_words(self) -> None:
        """Add the edited text's words that are in the vocabulary's letters, in their commonest spellings."""
        letters = set("".join(self.spellings))
        fewest = _FEWEST_AS_NOUN if self._host.language.capital_nouns else _FEWEST_AS_NAME
        for (text, key, _), _ in self._edited_tokens.most_common():
            if letters.issuperset(key) and (text == key or self.in_edited_text[key] >= fewest):
                self.spellings.setdefault(key, text)

    def add_lists(self, dictionaries: Sequence[Path], lexicons: Sequence[Path]) -> None:
        for path in dictionaries:
            self.checked.update(self._add(path, _IN_DICTIONARY))
        for path in lexicons:
            self._add(path, _IN_LEXICON)

    def _unelided(self, counts: dict[rerank.Token, int]) -> Iterator[tuple[rerank.Token, int]]:
        """`l'orange` counts for `orange`, and for itself only if the vocabulary has it."""
        for token, count in counts.items():
            elided, rest = self._host.language.split_elision(token.key)
            if elided:
                yield rerank.Token(token.text[len(elided) :], rest, True), count
            if not elided or token.key in self.spellings:
                yield token, count

    def _add(self, path: Path, credit: float) -> list[str]:
        entries = rerank.show_progress(
            rerank.read_word_list(path, None, self._host.language.code), f"Reading {path.name}"
        )
        read = [(self._host.tokeniser.tokens(entry), count or 0) for entry, count in entries]
        self._hyphenated.add_listed(
            word for tokens, _ in read if len(tokens) > 2 for word in hyphenated_in([_OPENING, *tokens])
        )
        listed = [(tokens[0], count) for tokens, count in read if len(tokens) == 1 and tokens[0].is_word]
        if not listed:
            raise rerank.RerankError(f"{path} has no words. Write one a line, with or without a count.")
        total = sum(count for _, count in listed) or 1
        for (text, key, _), count in listed:
            if key not in self.spellings or (text == key and not self._host.vocabulary.id_of(key)):
                self.spellings[key] = text
            self._in_lists[key] = self._in_lists.get(key, 0) + count / total + credit / self._text_size
        return [token.key for token, _ in listed]


def _count_words(passage: rerank.Passage) -> tuple[int, bool, dict[rerank.Token, int], Counter[str]]:
    sentences = passage.sentences()
    counts = Counter(itertools.chain.from_iterable(sentences))
    hyphenated = Counter(
        word for sentence in sentences if _HYPHEN in sentence for word in hyphenated_in(sentence)
    )
    words = {token: count for token, count in counts.items() if token.is_word}
    return passage.source, passage.unedited, words, hyphenated
