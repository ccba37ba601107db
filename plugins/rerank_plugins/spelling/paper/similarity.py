"""Equation 1, and the search of the lexicon by it."""

import functools
import sys
from collections.abc import Callable, Collection, Iterable

import regex

LEAST_SIMILARITY = {2: 0.1, 3: 0.0}
"""What a word's ratio must exceed, with bigrams and with trigrams."""

letters_of: Callable[[str], list[str]] = regex.compile(r"\X").findall
"""Graphemes: in Tamil, a vowel, or a consonant with its sign."""


def letter_grams(word: str, size: int) -> set[str]:
    letters = letters_of(word)
    return {"".join(letters[at : at + size]) for at in range(len(letters) - size + 1)}


def similarity(one: set[str], other: Collection[str]) -> float:
    """The n-grams that two words share, over all that they have."""
    common = len(one.intersection(other))
    return common and common / (len(one) + len(other) - common)


class HashedLexicon:
    """Words by their first letter. Each letter's words are stemmed when they are first searched."""

    def __init__(self, words: Iterable[str], stem: Callable[[str], str]) -> None:
        self._stem = stem
        self._words: dict[str, list[str]] = {}
        for word in words:
            self._words.setdefault(letters_of(word[:4])[0], []).append(word)
        self._stemmed = functools.cache(self._stem_all)

    def similar(self, word: str, size: int, hashed: bool) -> list[str]:
        """Those whose stems are like the word's. Without the hash, every word is compared."""
        grams = letter_grams(self._stem(word), size)
        return [
            similar
            for letter in (letters_of(word)[:1] if hashed else self._words)
            for others, words in self._stemmed(letter, size)
            if not grams.isdisjoint(others) and similarity(grams, others) > LEAST_SIMILARITY[size]
            for similar in words
        ]

    def _stem_all(self, letter: str, size: int) -> list[tuple[tuple[str, ...], list[str]]]:
        by_stem: dict[str, list[str]] = {}
        for word in self._words.get(letter, ()):
            by_stem.setdefault(self._stem(word), []).append(word)
        return [(tuple(map(sys.intern, letter_grams(stem, size))), words) for stem, words in by_stem.items()]
