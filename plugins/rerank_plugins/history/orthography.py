"""Judging a person's spelling by the model's: what is a name, what is a typo, and whose capitals win."""

import functools
from collections.abc import Sequence

import rerank
from rerank import LearnedWord

_RARE = 2e-5
"""Below this frequency, the model has seen too little of a word to overrule the person's capitals."""
_EXPECTED = 5
"""A context that makes a word this many times likelier is one in which the model knows it."""
_COMMON = 1e-4
_SHORTEST_TYPO = 3
_SHORTEST_CAPITALISED_TYPO = 5


class Orthography:
    def __init__(self, host: rerank.Host) -> None:
        self._vocabulary = host.vocabulary
        self._always_capital = host.language.always_capital
        self._frequency = host.ngram.frequency
        self._probabilities = host.ngram.probabilities
        self._capitalise = host.language.capitalise
        self._alphabet = "".join(host.layout.letters_by_key.values())
        self.id_of = functools.lru_cache(1 << 14)(host.vocabulary.id_of)
        self.frequency = functools.lru_cache(1 << 16)(lambda key: float(self._frequency(self.id_of(key))))
        self._nearest = functools.lru_cache(1 << 14)(self._find_nearest)

    def warm_up(self) -> None:
        _ = self._known

    def spelling(self, word: LearnedWord) -> str:
        known = self.id_of(word.key)
        if not known:
            return word.spelling
        usual = self._vocabulary.spellings[known]
        if usual == word.spelling or not word.votes or word.key in self._always_capital:
            return usual
        return word.spelling if self._frequency(known) < _RARE else usual

    def usual(self, word: LearnedWord) -> str:
        return self._vocabulary.spellings[known] if (known := self.id_of(word.key)) else word.spelling

    def respelling(
        self, word: LearnedWord, tokens: tuple[rerank.Token, ...], is_name_here: bool
    ) -> str | None:
        """The person's spelling of one of the model's words, if it wins after these tokens."""
        if not (known := self.id_of(word.key)):
            return None
        if is_name_here:
            return word.spelling if word.spelling[0].isupper() else self._capitalise(self.usual(word))
        spelling, usual = self.spelling(word), self.usual(word)
        if spelling == usual:
            return None
        is_also_a_word = spelling == self._capitalise(usual)
        if is_also_a_word and self._probabilities(tokens, [known])[0] > _EXPECTED * self._frequency(known):
            return None
        return spelling

    def count_unknown(self, words: Sequence[LearnedWord]) -> int:
        """How many uses are of words that the model lacks."""
        return sum([word.uses for word in words if word.key not in self._known and word.key.isalpha()])

    def is_name(self, word: LearnedWord) -> bool:
        spelling = self.spelling(word)
        return spelling[0].isupper() and not spelling.isupper() and word.key not in self._always_capital

    def meant(self, word: LearnedWord) -> int:
        """The id of the word that this one is probably a typo for, or 0. Using it twice shows that it is meant."""
        if word.uses > 1 or word.listed or self.id_of(word.key) or not word.key.replace("'", "").isalpha():
            return 0
        if not word.spelling[0].isupper():
            return self._nearest(word.key) if len(word.key) >= _SHORTEST_TYPO else 0
        if word.votes or len(word.key) < _SHORTEST_CAPITALISED_TYPO:
            return 0
        nearest = self._nearest(word.key)
        return nearest if nearest and self._frequency(nearest) > _COMMON else 0

    @functools.cached_property
    def _known(self) -> frozenset[str]:
        return frozenset(self._vocabulary.keys[self._vocabulary.first_word :])

    def _find_nearest(self, key: str) -> int:
        """The commonest word that is one letter dropped, added, changed or swapped away."""
        letters = {*self._alphabet, *key}
        edits = []
        for cut in range(len(key) + 1):
            head, tail, rest = key[:cut], key[cut:], key[cut + 1 :]
            edits += [head + rest, head + rest[:1] + tail[:1] + rest[1:]]
            edits += [f"{head}{letter}{ending}" for letter in letters for ending in (tail, rest)]
        return max(map(self.id_of, sorted(self._known.intersection(edits))), key=self._frequency, default=0)
