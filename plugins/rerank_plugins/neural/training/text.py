"""The training text as one array of ids, and the batches that are drawn from it."""

import hashlib
from collections.abc import Iterator, Sequence

import numpy as np

from rerank import Array
from rerank_plugins.neural.training.runs import RunSampler, SelectedRuns

_ROUND = 400_000
"""Tokens that are sorted by length together, so that a batch has next to no padding."""


class Text:
    def __init__(self, sources: Sequence[RunSampler], first_word: int, words: int) -> None:
        self._sources = [source for source in sources if (source.ids >= first_word).any()]
        self._first_word = first_word
        self._counts = np.array([np.bincount(source.ids, minlength=words) for source in self._sources])
        self._sizes = self._counts.sum(axis=1)
        self._rng = np.random.default_rng(0)
        self.tokens = int(self._sizes.sum())

    def digest(self) -> str:
        digest = hashlib.sha256()
        for source in self._sources:
            digest.update(source.ids.tobytes() + f"{source.weight:.6f}".encode())
        return digest.hexdigest()

    def shares(self, focus: float, most_passes: float) -> Array:
        """Each source's share in a mixture: by its size at a `focus` of 0, and by its weight at 1.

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

    def batches(self, shares: Array, size: int, selected: float = 0.0) -> Iterator[Array]:
        """Endless arrays [place, run] of about `size` ids, padded with 0. Each has a word to predict.

        `selected` is the share of `SelectedRuns`. The sources have the rest, in their `shares`.
        """
        mixture = list(zip(self._sources, shares * (1 - selected), strict=True))
        if selected:
            mixture.append((SelectedRuns(self._sources), selected))
        tokens = min(_ROUND, max(self.tokens, 8 * size))
        while True:
            runs = (
                self._to_last_word(run)
                for source, share in mixture
                for run in source.sample(share * tokens, self._rng)
            )
            by_length = sorted(filter(len, runs), key=len)
            ends = np.cumsum(list(map(len, by_length)))
            groups = np.split(np.arange(len(ends)), np.flatnonzero(np.diff(ends // size)) + 1)
            for index in self._rng.permutation(len(groups) if by_length else 0):
                yield _padded([by_length[at] for at in groups[index]])

    def _to_last_word(self, run: Array) -> Array:
        """A run up to its last word. Only words are predicted, so what follows would teach nothing."""
        end = len(run)
        while end and run[end - 1] < self._first_word:
            end -= 1
        return run[:end]


def _padded(runs: Sequence[Array]) -> Array:
    batch = np.zeros((len(runs[-1]), len(runs)), np.int64)
    for column, run in enumerate(runs):
        batch[: len(run), column] = run
    return batch
