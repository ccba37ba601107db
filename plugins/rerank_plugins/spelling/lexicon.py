"""Every word that a model knows: its vocabulary less the typos in it, and the rare words of its lists."""

import functools
import math
from collections.abc import Iterator, Mapping

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.spelling.search.alphabet import END, UNIT, Alphabet
from rerank_plugins.spelling.search.dawg import Dawg
from rerank_plugins.spelling.search.nearest import WeightedLexicon
from rerank_plugins.spelling.search.walk import cost_of

LOWER, CAPITALISED, UPPER = range(3)
"""The notes of rare words."""


class SpellingLexicon:
    """The cost of every known word. Rare words share the n-gram's probability of the unknown word."""

    def __init__(self, host: rerank.Host, alphabet: Alphabet, arrays: Mapping[str, Array]) -> None:
        self._vocabulary = host.vocabulary
        self._language = host.language
        self._alphabet = alphabet
        self._ngram_costs = -np.log(host.ngram.frequencies().clip(1e-12, 1))
        self.costs = arrays["word_costs"] / UNIT if "word_costs" in arrays else self._ngram_costs
        self._typos = frozenset(arrays["slips"].tolist())
        self.rare = WeightedLexicon(
            Dawg(arrays["letters"], arrays["links"]), round(self._ngram_costs[0] * UNIT) / UNIT
        )
        self._rare_views = arrays["letters"].data, arrays["links"].data
        self.cost = functools.lru_cache(1 << 15)(self._look_up)

    @functools.cached_property
    def common(self) -> WeightedLexicon:
        ids = self._common_ids()
        keys = self._vocabulary.keys
        return WeightedLexicon(Dawg.of([keys[at] for at in ids.tolist()], self.costs[ids], self._alphabet))

    def _look_up(self, key: str) -> float:
        """A word's cost; infinite if it is not a word."""
        if (known := self._vocabulary.id_of(key)) >= self._vocabulary.first_word:
            return math.inf if known in self._typos else float(self.costs[known])
        units = cost_of(*self._rare_views, self._alphabet.encode(key + END)) if key else -1
        return math.inf if units < 0 else self.rare.base + units / UNIT

    def lift(self, cost: float, word_id: int) -> float:
        """What turns the n-gram's frequency for an id into that of a word of this cost."""
        return math.exp(self._ngram_costs[word_id] - cost)

    def spelling(self, key: str, note: int) -> str:
        if known := self._vocabulary.id_of(key):
            return self._vocabulary.spellings[known]
        return (key, self._language.capitalise(key), self._language.upper(key))[note]

    def keys(self) -> Iterator[str]:
        yield from (self._vocabulary.keys[at] for at in self._common_ids())
        yield from (self._alphabet.decode(letters) for letters, _ in self.rare.graph.entries())

    def _common_ids(self) -> Array:
        return np.setdiff1d(
            np.arange(self._vocabulary.first_word, len(self._vocabulary)), list(self._typos), True
        )
