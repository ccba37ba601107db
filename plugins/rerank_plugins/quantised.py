# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""Matrices of bytes times vectors of 16-bit integers. Compiled: quantised.pxd has the C types.

Integer sums are exact in any order, so a compiler may vectorise them and still agree with plain Python.
"""

from array import array
from typing import Any

import numpy as np

FULL = 4096
"""A vector's largest magnitude. A row of up to 4,096 bytes then sums within 32 bits."""


class Vector:
    """Small integers, and what one unit stands for."""

    def __init__(self, size: int) -> None:
        """Zeros, with room for values from -1 to 1."""
        self.values = array("h", [0]) * size
        self.scale = 1.0 / FULL

    def put(self, at: int, value: float) -> None:
        self.values[at] = int(value / self.scale + FULL + 0.5) - FULL

    def fit(self, exact: Any) -> None:
        """Take a buffer of doubles, at the finest scale that has room for them."""
        largest = 1e-9
        for at in range(len(self.values)):
            largest = max(largest, abs(exact[at]))
        self.scale = largest / FULL
        for at in range(len(self.values)):
            self.put(at, exact[at])


class Matrix:
    """Rows of bytes, each with a scale. Callers see to it that rows exist and that vectors are as wide."""

    def __init__(self, values: Any, scales: Any) -> None:
        self.height, self.width = values.shape
        if scales.shape != (self.height,):
            raise ValueError("a matrix and its scales do not fit together")
        self.values = memoryview(values.reshape(-1))
        self.scales = memoryview(scales)

    def times(self, row: int, vector: Vector) -> float:
        start = row * self.width
        total = 0
        for at in range(self.width):
            total += self.values[start + at] * vector.values[at]
        return total * vector.scale * self.scales[row]

    def row(self, row: int) -> Vector:
        vector = Vector(self.width)
        vector.scale = self.scales[row]
        for at in range(self.width):
            vector.values[at] = self.values[row * self.width + at]
        return vector


def to_bytes(matrix: Any) -> tuple[Any, Any]:
    """The values and scales that a `Matrix` takes."""
    scales = np.abs(matrix).max(axis=1, initial=1e-9) / 127
    return np.rint(matrix / scales[:, None]).astype(np.int8), scales.astype(np.float32)
