"""Sorting each token, with the tokens before it, into shards on disk."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rerank.model.arrays import Array, load_arrays, save_arrays
from rerank.text.vocabulary import END, START, UNKNOWN
from rerank.training.chunks import Chunk, Role

ROWS_PER_SHARD = 1_000_000
NO_WORD = END
"""Fills a row beyond the start of its sentence, since `</s>` is never context."""
DEV = -1
"""The source of rows that are to be scored, not counted."""


@dataclass(frozen=True)
class Shard:
    """The rows whose newest context word lies in one range of ids. A row is a word, then its history."""

    index: int
    chunks: list[Chunk]

    def rows(self, counted: set[Role], scored: set[Role]) -> tuple[Array, Array]:
        """The rows of these roles, and the source of each, in order of source."""
        labelled = [(chunk.source, chunk) for chunk in self.chunks if chunk.role in counted]
        labelled = [(DEV, chunk) for chunk in self.chunks if chunk.role in scored] + labelled
        blocks = [self._rows_of(chunk) for _, chunk in labelled]
        sources = np.array([source for source, _ in labelled], np.int32)
        return np.concatenate(blocks, dtype=np.int32), sources.repeat([len(block) for block in blocks])

    def _rows_of(self, chunk: Chunk) -> Array:
        arrays, _ = load_arrays(_rows_path(chunk))
        start, end = arrays["starts"][self.index : self.index + 2]
        return arrays["rows"][start:end].copy()


def shard_of_each_word(frequencies: Array) -> Array:
    """Ascending shard numbers that give each shard about `ROWS_PER_SHARD` rows, or one frequent word."""
    before = np.cumsum(frequencies) - frequencies
    shards: Array = np.unique(before // ROWS_PER_SHARD, return_inverse=True)[1].astype(np.uint16)
    return shards


def scatter(order: int, shard_of: Array, task: tuple[Chunk, Array, Array]) -> None:
    """Write a chunk's rows, given the word id and the share to keep of each of its token numbers.

    An occurrence that is not kept is never predicted, and is `<unk>` in the context of later words.
    """
    chunk, word_ids, shares = task
    numbers = chunk.numbers()
    kept = subsample(numbers, shares)
    words = np.where(kept, word_ids[numbers], UNKNOWN).astype(np.min_scalar_type(len(shard_of)))
    columns = [words[1:], np.where(words == END, START, words)[:-1].astype(words.dtype)]
    while len(columns) < order:
        older = np.roll(columns[1], len(columns) - 1)
        older[(columns[-1] == START) | (columns[-1] == NO_WORD)] = NO_WORD
        columns.append(older)
    rows = np.column_stack(columns)[kept[1:]]
    shards = shard_of[rows[:, 1]]
    starts = np.cumsum([0, *np.bincount(shards, minlength=int(shard_of[-1]) + 1)])
    save_arrays(
        _rows_path(chunk), {"rows": rows[np.argsort(shards, kind="stable"), :order], "starts": starts}
    )


def subsample(numbers: Array, shares: Array) -> Array:
    """Which of a chunk's tokens are kept. The same chunk always gets the same answer."""
    kept: Array = np.random.default_rng(len(numbers)).random(len(numbers)) < shares[numbers]
    return kept


def _rows_path(chunk: Chunk) -> Path:
    return chunk.path.with_suffix(".rows")
