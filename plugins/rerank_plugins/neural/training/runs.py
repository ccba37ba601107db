"""Sampling text in runs of a sentence or two, which the network reads from a blank state."""

from collections.abc import Iterable, Sequence

import numpy as np

from rerank import Array
from rerank_plugins.neural.weights import START

_LONGEST_RUN = 64
_PAIRED = 0.25
"""The share of sentences that are read after the one before. The others start afresh, as a message does."""
_CHOSEN = 0.25
_AS_GOOD = 0.02
"""In nats a token. Where the weights merely follow the sizes, all runs are this close, and none is left out."""
_BUCKETS = 1 << 22
_RARE = 2e-6
"""A pair of tokens that is much rarer than this says nothing for or against a run."""


class RunSampler:
    """Samples a source's runs without replacement, and shuffles anew when they run out."""

    def __init__(self, pieces: Iterable[Array], weight: float) -> None:
        self.ids = np.concatenate([np.zeros(0, np.int32), *pieces], dtype=np.int32)
        self.weight = weight
        self._starts = np.flatnonzero(self.ids == START)
        self._unsampled = np.zeros((0, 2), np.int64)

    def sample(self, tokens: float, rng: np.random.Generator) -> list[Array]:
        while np.diff(self._unsampled).sum() < tokens:
            self._unsampled = np.concatenate([self._unsampled, rng.permutation(self._spans(rng))])
        count = np.searchsorted(np.diff(self._unsampled).cumsum(), tokens) + 1
        sampled, self._unsampled = self._unsampled[:count], self._unsampled[count:]
        return [self.ids[start : min(end, start + _LONGEST_RUN)] for start, end in sampled.tolist()]

    def _spans(self, rng: np.random.Generator) -> Array:
        """[run]: its start and end."""
        starts = self._starts[np.append(True, rng.random(len(self._starts) - 1) > _PAIRED)]
        return np.column_stack([starts, np.append(starts[1:], len(self.ids))])


class SelectedRuns(RunSampler):
    """Data selection (Moore and Lewis): the quarter of all the text that is most like the weightiest sources.

    A run counts by how much commoner its pairs of tokens are in the sources mixed by weight than mixed by size.
    """

    def __init__(self, sources: Sequence[RunSampler]) -> None:
        super().__init__([source.ids for source in sources], sum(source.weight for source in sources))
        by_weight, by_size = np.full((2, _BUCKETS), _RARE)
        for source in sources:
            counts = np.bincount(_pairs(source.ids), minlength=_BUCKETS)
            by_weight += counts * (source.weight / (self.weight or 1) / len(source.ids))
            by_size += counts / len(self.ids)
        log_ratio = np.log(by_weight / by_size).astype(np.float32)
        of_tokens = np.concatenate([log_ratio[_pairs(source.ids)] for source in sources])
        self._log_ratio_before = np.append(0, np.add.reduceat(of_tokens, self._starts).cumsum(dtype=float))
        """[sentence]: the sum over all the tokens before it."""

    def _spans(self, rng: np.random.Generator) -> Array:
        spans = super()._spans(rng)
        lengths = np.diff(spans)[:, 0]
        log_ratio = np.diff(self._log_ratio_before[np.searchsorted(self._starts, spans)])[:, 0] / lengths
        least = np.quantile(log_ratio, 1 - _CHOSEN, weights=lengths, method="inverted_cdf")
        chosen: Array = spans[log_ratio >= least - _AS_GOOD]
        return chosen


def _pairs(ids: Array) -> Array:
    """The bucket of each token with the next."""
    buckets: Array = (ids.astype(np.int64) * 1_000_003 + np.append(ids[1:], START)) % _BUCKETS
    return buckets
