"""Trained classifiers as they are stored: hash tables of one-byte weights, pruned to fit a size."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rerank_parsers.feature_language import FeatureModel
from rerank_parsers.kernels.layout import ATTACHED_SALT

_ENTRIES_PER_BUCKET = 4
# With this many slots for each feature, few features find their bucket full.
_ROOMY = 3


class Fit(NamedTuple):
    """Weights at full precision. Each has its feature's key, its class, and the harm of dropping it."""

    feature_model: FeatureModel
    choice_sets: Sequence[Sequence[int]]
    keys: NDArray[np.uint64]
    classes: NDArray[np.uint64]
    values: NDArray[np.float64]
    importance: NDArray[np.float64]

    def quantised(self) -> tuple[float, NDArray[np.int8]]:
        """A scale, and each value as a multiple of it."""
        scale = float(np.abs(self.values).max(initial=1e-6)) / 127
        return scale, np.rint(self.values / scale).astype(np.int8)


class ClassWeights(NamedTuple):
    """Sparse weights for many classes, and the sets of classes to choose among.

    The top 32 bits of a feature's key pick a bucket, and `buckets` delimits its `entries`, which end with a
    spare. An entry holds the key's next 16 bits, a class, and 128 + a weight. `choice_starts` delimits the
    sets in `choices`.
    """

    feature_model: FeatureModel
    buckets: NDArray[np.uint32]
    entries: NDArray[np.uint32]
    choice_starts: NDArray[np.uint32]
    choices: NDArray[np.uint8]

    @classmethod
    def pack(cls, fit: Fit, max_bytes: float) -> "ClassWeights":
        choice_starts = np.cumsum([0, *map(len, fit.choice_sets)]).astype(np.uint32)
        choices = np.concatenate(fit.choice_sets).astype(np.uint8)
        room = max(max_bytes - choice_starts.nbytes - choices.nbytes, 0) / (4 + 4 / _ENTRIES_PER_BUCKET)
        _, levels = fit.quantised()
        kept = np.argsort(-fit.importance, kind="stable")
        kept = kept[levels[kept] != 0][: int(room)]
        keys = fit.keys[kept]
        bucket_count = len(kept) // _ENTRIES_PER_BUCKET + 1
        buckets = (keys >> 32) * bucket_count >> 32
        entries = keys & 0xFFFF0000 | fit.classes[kept] << 8 | levels[kept].view(np.uint8) ^ 128
        order = np.lexsort((entries, buckets))
        starts = np.searchsorted(buckets[order], np.arange(bucket_count + 1, dtype=np.uint64))
        entries = np.pad(entries[order], (0, 1)).astype(np.uint32)
        return cls(fit.feature_model, starts.astype(np.uint32), entries, choice_starts, choices)

    def is_sound(self, choice_sets: int, classes: int) -> bool:
        """Whether the kernels, which check no bounds, would stay inside the arrays."""
        return bool(
            len(self.buckets) > 1
            and self.buckets.max() < len(self.entries)
            and len(self.choice_starts) > choice_sets
            and self.choice_starts[:-1].max() < len(self.choices) >= self.choice_starts.max()
            and self.choices.max() < classes
        )


class MoveWeights(NamedTuple):
    """Weights for Shift, Right-Arc and the pop, in multiples of `scale`.

    The top 32 bits of a feature's key pick a pair of `slots`. A slot holds the key's next 8 bits, and the
    three weights. Where the top of the stack has a head, a feature has other weights, under a salted key.
    """

    feature_model: FeatureModel
    scale: float
    slots: NDArray[np.uint32]

    @classmethod
    def pack(cls, fit: Fit, max_bytes: float) -> "MoveWeights":
        """Classes 0 to 2 are the three moves for a top without a head, and 3 to 5 for one with."""
        scale, levels = fit.quantised()
        keys, feature = np.unique(fit.keys ^ fit.classes // 3 * ATTACHED_SALT, return_inverse=True)
        slots = keys & 0xFF000000
        np.bitwise_or.at(slots, feature, levels.view(np.uint8) << fit.classes % 3 * 8)
        bucket_count = int(min(max_bytes / 4, _ROOMY * len(keys))) // 2 + 1
        buckets = (keys >> 32) * bucket_count >> 32

        # Each bucket keeps its two most important features, unless their fingerprints are the same.
        waiting = np.argsort(-np.bincount(feature, fit.importance), kind="stable")
        waiting = waiting[
            np.sort(np.unique(buckets[waiting] << 8 | slots[waiting] >> 24, return_index=True)[1])
        ]
        table = np.zeros((bucket_count, 2), np.uint32)
        for place in range(2):
            filled, first = np.unique(buckets[waiting], return_index=True)
            table[filled, place] = slots[waiting[first]]
            waiting = np.delete(waiting, first)
        return cls(fit.feature_model, scale, table.ravel())
