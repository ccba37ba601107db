"""Counts of features, for the thesis's formulas."""

from collections.abc import Iterable

import numpy as np

from rerank import Array

_MOST_KEPT = 2_000_000


class Counts:
    """How often each feature occurred. As in the thesis, what occurred only once is not kept."""

    def __init__(self, arrays: dict[str, Array]) -> None:
        self.arrays = arrays

    @classmethod
    def of(cls, batches: Iterable[Array]) -> "Counts":
        tallies = [np.unique(batch, return_counts=True) for batch in batches]
        keys, index = np.unique(np.concatenate([keys for keys, _ in tallies]), return_inverse=True)
        counts = np.bincount(index, np.concatenate([counts for _, counts in tallies]))
        kept = counts > (np.sort(counts)[-_MOST_KEPT] if np.count_nonzero(counts > 1) > _MOST_KEPT else 1)
        # A last key above all others saves each look-up a check of its bounds.
        keys, counts = np.append(keys[kept], np.iinfo(np.int64).max), np.append(counts[kept], 0)
        return cls({"keys": keys, "counts": counts.astype(np.uint32)})

    def __getitem__(self, keys: Array | int) -> Array:
        index = np.searchsorted(self.arrays["keys"], keys)
        counts: Array = self.arrays["counts"][index] * (self.arrays["keys"][index] == keys)
        return counts
