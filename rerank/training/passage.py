"""A chunk as a `Passage`, with negative samples for noise-contrastive estimation."""

import functools
import itertools
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rerank.contract.corpus import Passage
from rerank.model.arrays import Array
from rerank.ngram.table import Table
from rerank.text.tokens import Sentence
from rerank.training.chunks import BOUNDARY, Chunk
from rerank.training.negative_samples import Sampler
from rerank.training.ngrams.shards import subsample

_COMMON = 2e-4
"""The probability above which a word is subsampled."""


@dataclass
class ChunkPassage(Passage):
    chunk: Chunk
    word_ids: Array
    kept_shares: Array
    """Like `word_ids`, for each of the chunk's token numbers."""
    ngram_file: Path
    first_word: int
    share: float = 1.0
    """How much of the chunk it covers, from the start."""
    unedited: bool = False

    def __post_init__(self) -> None:
        self.source = self.chunk.source

    def sentences(self) -> list[Sentence]:
        return list(itertools.islice(self.chunk.sentences(), int(np.sum(self._numbers() == BOUNDARY)) - 1))

    def lines(self) -> list[str]:
        lines = self.chunk.lines()
        return lines[: math.ceil(self.share * len(lines))]

    def ids(self) -> Array:
        numbers = self._numbers()
        kept = subsample(self.chunk.numbers(), self.kept_shares)[: len(numbers)]
        return np.where(kept, self.word_ids[numbers], 0).compress(numbers != BOUNDARY)

    def places(self) -> Array:
        numbers = self._numbers()
        index = np.arange(len(numbers), dtype=np.int32)
        places: Array = index - 1 - np.maximum.accumulate(np.where(numbers == BOUNDARY, index, 0))
        return places.compress(numbers != BOUNDARY)

    def choices(self, alternatives: int) -> tuple[Array, Array]:
        """Common words are subsampled on both sides alike, which changes no odds and favours the rare."""
        ids = self.ids()
        rng = np.random.default_rng([len(ids), 1])
        sampler, keep_probability = _sampler(self.ngram_file, self.first_word)
        rows = np.flatnonzero(rng.random(len(ids)) < keep_probability[ids])
        drawn = sampler.draw(ids, self.places(), rows, alternatives, rng)
        return rows, np.column_stack([ids[rows], drawn]).astype(np.int32)

    def _numbers(self) -> Array:
        numbers = self.chunk.numbers()
        boundaries = np.flatnonzero(numbers == BOUNDARY)
        return numbers[: boundaries[int(np.ceil(self.share * (len(boundaries) - 1)))] + 1]


@functools.lru_cache(1)
def _sampler(ngram_file: Path, first_word: int) -> tuple[Sampler, Array]:
    table = Table.load(ngram_file)
    words = range(table.entry_counts[0])
    keep_probability = np.minimum(1, np.sqrt(_COMMON / np.array(table.probabilities(table.match([]), words))))
    keep_probability[:first_word] = 0
    return Sampler(table, keep_probability), keep_probability
