"""The trained network as arrays, and their stored form."""

from typing import NamedTuple

import numpy as np

from rerank import Array
from rerank_plugins.quantised import to_bytes

START = 1
"""The id of `<s>`, which is read before each sentence."""


class Weights(NamedTuple):
    rows: Array
    """[id]: its row of `vectors`. Rare words share theirs."""
    vectors: Array
    """[row, dimension]: both what is read for a word, and what the output is compared with."""
    word_biases: Array
    """[id]"""
    inputs: Array
    """[gate, dimension]: the input, forget, candidate and output gates, in four blocks."""
    recurrent: Array
    """[gate, cell]"""
    gate_biases: Array
    projection: Array
    """[dimension, cell]"""
    projection_biases: Array

    def quantised(self) -> dict[str, Array]:
        """Each matrix in bytes, beside a scale for each of its rows."""
        arrays = {name: array.astype(np.float32) for name, array in self._asdict().items()}
        for name in ("vectors", "inputs", "recurrent", "projection"):
            arrays[name], arrays[f"{name}_scales"] = to_bytes(arrays[name])
        arrays["rows"] = self.rows.astype(np.min_scalar_type(len(self.vectors)))
        arrays["word_biases"] = self.word_biases.astype(np.float16)
        return arrays
