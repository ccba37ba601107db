"""A stretch of one source, as a plugin's work gets it in a worker process."""

import functools
import itertools
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rerank.model.arrays import Array
from rerank.ngram.table import Table
from rerank.text.tokens import Sentence
from rerank.training.alternatives import Sampler
from rerank.training.chunks import BOUNDARY, Chunk
from rerank.training.ngrams.shards import thinned

_COMMON = 2e-4
"""The probability above which a word is thinned."""


@dataclass(frozen=True)
class Passage:
    """The arrays have a row for each token of each sentence."""

    chunk: Chunk
    word_ids: Array
    kept_shares: Array
    """Like `word_ids`, for each of the chunk's token numbers."""
    ngram_file: Path
    first_word: int
    share: float = 1.0
    """How much of the chunk it covers, from the start."""
    unedited: bool = False
    """Whether the recipe says that its source has typos."""

    @property
    def source(self) -> int:
        return self.chunk.source

    def sentences(self) -> list[Sentence]:
        return list(itertools.islice(self.chunk.sentences(), int(np.sum(self._numbers() == BOUNDARY)) - 1))

    def ids(self) -> Array:
        """Vocabulary ids: 0 for an unknown token, and for one that the n-gram skipped to correct a skew."""
        numbers = self._numbers()
        kept = thinned(self.chunk.numbers(), self.kept_shares)[: len(numbers)]
        return np.where(kept, self.word_ids[numbers], 0).compress(numbers != BOUNDARY)

    def places(self) -> Array:
        """How many tokens of its sentence come before each."""
        numbers = self._numbers()
        index = np.arange(len(numbers), dtype=np.int32)
        places: Array = index - 1 - np.maximum.accumulate(np.where(numbers == BOUNDARY, index, 0))
        return places.compress(numbers != BOUNDARY)

    def choices(self, alternatives: int) -> tuple[Array, Array]:
        """Some rows, and for each the real word's id and then those of words that the n-gram draws for its place.

        Telling them apart teaches just what the n-gram lacks. Common words are thinned on both sides alike,
        which changes no odds and leaves more of the learning for rare ones.
        """
        ids = self.ids()
        chance = np.random.default_rng([len(ids), 1])
        sampler, interest = _sampler(self.ngram_file, self.first_word)
        rows = np.flatnonzero(chance.random(len(ids)) < interest[ids])
        drawn = sampler.draw(ids, self.places(), rows, alternatives, chance)
        return rows, np.column_stack([ids[rows], drawn]).astype(np.int32)

    def _numbers(self) -> Array:
        numbers = self.chunk.numbers()
        boundaries = np.flatnonzero(numbers == BOUNDARY)
        return numbers[: boundaries[int(np.ceil(self.share * (len(boundaries) - 1)))] + 1]


@functools.lru_cache(1)
def _sampler(ngram_file: Path, first_word: int) -> tuple[Sampler, Array]:
    table = Table.load(ngram_file)
    words = range(table.entry_counts[0])
    interest = np.minimum(1, np.sqrt(_COMMON / np.array(table.probabilities(table.match([]), words))))
    interest[:first_word] = 0
    return Sampler(table, interest), interest
