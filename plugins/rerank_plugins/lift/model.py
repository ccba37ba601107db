"""The trained lift model, in bytes."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import rerank
from rerank_plugins.annotation.situation import Array


class WordFeatures(NamedTuple):
    """[word id, feature]: a row of the output vectors, or -1, and its weight."""

    rows: Array
    weights: Array

    @classmethod
    def stacked(cls, *kinds: tuple[Array, Array | float, int | None]) -> "WordFeatures":
        """Each kind is (values, weights, limit). A value that is not below the limit gets no row."""
        rows, weights, first = [], [], 0
        for values, weight, limit in kinds:
            values = values.reshape(len(values), -1)
            limit = min(limit or 1 << 31, int(values.max()) + 1)
            weights.append(np.where(values < limit, weight, 0))
            rows.append(np.where(weights[-1] > 0, values + first, -1))
            first += limit
        return cls(np.hstack(rows).astype(np.int32), np.hstack(weights).astype(np.float32))


class LiftModel:
    def __init__(self, arrays: dict[str, Array], words: WordFeatures) -> None:
        self._arrays = arrays
        self._row_of = {key: row for row, key in enumerate(arrays["features"].tolist())}
        self._word_rows = words.rows
        self._word_scales = words.weights * arrays["output_scales"][words.rows]
        self._context = functools.lru_cache(256)(self._sum_context)

    @classmethod
    def of(
        cls, features: Array, inputs: Array, gates: Array, base: Array, outputs: Array, words: WordFeatures
    ) -> "LiftModel":
        arrays = {"features": features, "gates": gates, "base": base.astype(np.float32)}
        arrays["inputs"], arrays["input_scales"] = _to_bytes(inputs)
        arrays["outputs"], arrays["output_scales"] = _to_bytes(outputs)
        return cls(arrays, words)

    def save(self, path: Path) -> None:
        rerank.save_arrays(path, self._arrays, {"formula": "lift"})

    def lifts(self, features: tuple[int, ...], ids: Sequence[int]) -> Array:
        """For each word, after a context that has these features in its slots."""
        words = np.array(ids)
        products = self._arrays["outputs"][self._word_rows[words]] * self._context(features)
        lifts: Array = np.exp((products.sum(axis=2) * self._word_scales[words]).sum(axis=1), dtype=float)
        return lifts

    def _sum_context(self, features: tuple[int, ...]) -> Array:
        slots = [slot for slot, key in enumerate(features) if key in self._row_of]
        rows = [self._row_of[features[slot]] for slot in slots]
        arrays = self._arrays
        vectors = arrays["inputs"][rows] * arrays["input_scales"][rows, None] * arrays["gates"][slots]
        context: Array = arrays["base"] + vectors.sum(axis=0)
        return context


def _to_bytes(vectors: Array) -> tuple[Array, Array]:
    scales = np.abs(vectors).max(axis=1, initial=1e-9) / 127
    return np.rint(vectors / scales[:, None]).astype(np.int8), scales.astype(np.float32)
