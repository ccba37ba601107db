"""The training text as one array of ids, and the batches that are drawn from it."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rerank_plugins.neural.weights import START, Array

_LONGEST_RUN = 64
_ROUND = 400_000
"""Tokens that are sorted by length together, so that a batch has next to no padding."""
_PAIRED = 0.25
"""The share of sentences that are read after the one before. The others start afresh, as a message does."""


class Source:
    """Deals runs of one or two sentences in a shuffled order, and shuffles anew when they run out."""

    def __init__(self, pieces: Iterable[Array], weight: float) -> None:
        self.ids = np.concatenate([np.zeros(0, np.int32), *pieces], dtype=np.int32)
        self.weight = weight
        self._starts = np.flatnonzero(self.ids == START)
        self._undealt = np.zeros((0, 2), np.int64)

    def deal(self, tokens: float, chance: np.random.Generator) -> list[Array]:
        while np.diff(self._undealt).sum() < tokens:
            starts = self._starts[np.append(True, chance.random(len(self._starts) - 1) > _PAIRED)]
            spans = np.column_stack([starts, np.append(starts[1:], len(self.ids))])
            self._undealt = np.concatenate([self._undealt, chance.permutation(spans)])
        count = np.searchsorted(np.diff(self._undealt).cumsum(), tokens) + 1
        dealt, self._undealt = self._undealt[:count], self._undealt[count:]
        return [self.ids[start : min(end, start + _LONGEST_RUN)] for start, end in dealt.tolist()]


class Text:
    def __init__(self, sources: Sequence[Source], first_word: int, words: int) -> None:
        self._sources = [source for source in sources if (source.ids >= first_word).any()]
        self._first_word = first_word
        self._counts = np.array([np.bincount(source.ids, minlength=words) for source in self._sources])
        self._sizes = self._counts.sum(axis=1)
        self._chance = np.random.default_rng(0)
        self.tokens = int(self._sizes.sum())

    def digest(self) -> str:
        digest = hashlib.sha256()
        for source in self._sources:
            digest.update(source.ids.tobytes() + f"{source.weight:.6f}".encode())
        return digest.hexdigest()

    def shares(self, focus: float, most_passes: float) -> Array:
        """Of each source in a mixture: by its size at a `focus` of 0, and by its weight at 1.

        No source is read much over `most_passes` times as often as its size deserves, lest it be learned by heart.
        """
        weights = np.array([source.weight for source in self._sources]) + 1e-4
        keenness = (weights / weights.sum() / (self._sizes / self.tokens)) ** focus
        shares: Array = self._sizes * np.minimum(keenness, most_passes)
        return shares / float(shares.sum())

    def frequencies(self, shares: Array) -> Array:
        """Each id's probability in a mixture. None is 0."""
        frequencies: Array = (shares / self._sizes) @ self._counts + 0.5 / self.tokens
        return frequencies / float(frequencies.sum())

    def batches(self, shares: Array, size: int) -> Iterator[Array]:
        """Endless arrays [place, run] of about `size` ids, padded with 0. Each has a word to predict."""
        while True:
            quotas = zip(self._sources, shares * min(_ROUND, max(self.tokens, 8 * size)), strict=True)
            runs = (
                self._to_last_word(run)
                for source, quota in quotas
                for run in source.deal(quota, self._chance)
            )
            by_length = sorted(filter(len, runs), key=len)
            ends = np.cumsum(list(map(len, by_length)))
            groups = np.split(np.arange(len(ends)), np.flatnonzero(np.diff(ends // size)) + 1)
            for index in self._chance.permutation(len(groups) if by_length else 0):
                yield _padded([by_length[at] for at in groups[index]])

    def _to_last_word(self, run: Array) -> Array:
        """Only words are predicted, so what follows the last one would teach nothing."""
        end = len(run)
        while end and run[end - 1] < self._first_word:
            end -= 1
        return run[:end]


def _padded(runs: Sequence[Array]) -> Array:
    batch = np.zeros((len(runs[-1]), len(runs)), np.int64)
    for column, run in enumerate(runs):
        batch[: len(run), column] = run
    return batch
