"""A trained classifier as it is stored."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rerank_parsers.feature_language import FeatureModel

_ENTRIES_PER_BUCKET = 4
BYTES_PER_WEIGHT = 4 + 4 / _ENTRIES_PER_BUCKET


class Weights(NamedTuple):
    """A hash table of the weights that are not zero, and the sets of classes to choose among.

    The top 32 bits of a feature's key pick a bucket, and `buckets` delimits its `entries`. An entry holds
    the key's next 16 bits, a class, and 128 + weight / `scale`. `choice_starts` delimits the sets in `choices`.
    """

    feature_model: FeatureModel
    scale: float
    buckets: NDArray[np.uint32]
    entries: NDArray[np.uint32]
    choice_starts: NDArray[np.uint32]
    choices: NDArray[np.uint8]

    @classmethod
    def pack(
        cls,
        feature_model: FeatureModel,
        choice_sets: Sequence[Sequence[int]],
        keys: NDArray[np.uint64],
        classes: NDArray[np.uint64],
        values: NDArray[np.float64],
    ) -> "Weights":
        """Quantise and index weights, each given by its feature's key, its class and its value."""
        scale = float(np.abs(values).max(initial=1e-6)) / 127
        levels = (np.rint(values / scale) + 128).astype(np.uint64)
        keys, classes, levels = (column[levels != 128] for column in (keys, classes, levels))
        bucket_count = len(keys) // _ENTRIES_PER_BUCKET + 1
        buckets = (keys >> 32) * bucket_count >> 32
        entries = keys & 0xFFFF0000 | classes << 8 | levels
        order = np.lexsort((entries, buckets))
        return cls(
            feature_model,
            scale,
            np.searchsorted(buckets[order], np.arange(bucket_count + 1, dtype=np.uint64)).astype(np.uint32),
            entries[order].astype(np.uint32),
            np.cumsum([0, *map(len, choice_sets)]).astype(np.uint32),
            np.concatenate(choice_sets).astype(np.uint8),
        )

    def is_sound(self, choice_sets: int, classes: int) -> bool:
        """Whether the kernels, which check no bounds, would stay inside the arrays."""
        return bool(
            len(self.buckets) > 1
            and self.buckets.max() <= len(self.entries)
            and len(self.choice_starts) > choice_sets
            and self.choice_starts[:-1].max() < len(self.choices) >= self.choice_starts.max()
            and self.choices.max() < classes
        )
