"""The trained lift model, in bytes."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.linguistic.lift.lifting import Lifting
from rerank_plugins.quantised import to_bytes


class WordFeatures(NamedTuple):
    """[word id, feature]: a row of the output vectors, or -1, and its weight."""

    rows: Array
    weights: Array

    @classmethod
    def stacked(cls, *kinds: tuple[Array, Array | float, int | None]) -> "WordFeatures":
        """Join kinds of feature, each (values, weights, limit). A value not below the limit gets no row."""
        rows, weights, first = [], [], 0
        for values, weight, limit in kinds:
            values = values.reshape(len(values), -1)
            limit = min(limit or 1 << 31, int(values.max()) + 1)
            weights.append(np.multiply(values < limit, weight, dtype=np.float32))
            rows.append(np.where(weights[-1] > 0, values + first, -1))
            first += limit
        return cls(np.hstack(rows, dtype=np.int32), np.hstack(weights))


class LiftModel:
    def __init__(self, arrays: dict[str, Array], words: WordFeatures) -> None:
        self._arrays = arrays
        self._lifting = Lifting(arrays, *words)
        self._context = functools.lru_cache(256)(self._lifting.context)

    @classmethod
    def of(
        cls, features: Array, inputs: Array, gates: Array, base: Array, outputs: Array, words: WordFeatures
    ) -> "LiftModel":
        arrays = {"features": features, "gates": gates, "base": base.astype(np.float32)}
        arrays["inputs"], arrays["input_scales"] = to_bytes(inputs)
        arrays["outputs"], arrays["output_scales"] = to_bytes(outputs)
        return cls(arrays, words)

    def save(self, path: Path) -> None:
        rerank.save_arrays(path, self._arrays, {"formula": "lift"})

    def lifts(self, features: tuple[int, ...], ids: Sequence[int]) -> list[float]:
        """Each word's lift, after a context that has these features in its slots."""
        return self._lifting.lifts(self._context(features), ids)
