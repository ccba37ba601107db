# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
# mypy: disable-error-code="name-defined, no-any-return"
# ruff: noqa: F821
"""Matrices of bytes times vectors of 16-bit integers. Compiled: quantised.pxd has the C types.

Integer sums are exact in any order, so the vectorised ones of dot.h agree with plain Python.
"""

from array import array
from operator import mul
from typing import Any

import numpy as np

FULL = 4096
"""A vector's largest magnitude. A row of up to 4,096 bytes then sums within 32 bits."""
_ZERO = array("h", [0])


class Vector:
    """Small integers, and what one unit stands for."""

    def __init__(self, size: int) -> None:
        """Zeros, with room for values from -1 to 1."""
        self.values = _ZERO * size
        self.scale = 1.0 / FULL

    def put(self, at: int, value: float) -> None:
        raised = int(value / self.scale + FULL + 0.5)
        self.values[at] = raised - FULL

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

    def __init__(self, values: Any, scales: Any, portable: bool = False) -> None:
        """With `portable`, the processor's wider instructions go unused."""
        self.portable = portable
        self.height, self.width = values.shape
        if scales.shape != (self.height,):
            raise ValueError("a matrix and its scales do not fit together")
        self.values = memoryview(values.reshape(-1))
        self.scales = memoryview(scales)

    def times(self, row: int, vector: Vector) -> float:
        total = dot(self.values, row * self.width, vector.values, self.width, self.portable)
        return total * vector.scale * self.scales[row]

    def add_product(self, vector: Vector, totals: Any) -> None:
        """Add each row's product to a buffer of doubles."""
        for row in range(self.height):
            totals[row] += self.times(row, vector)

    def fetch(self, row: int) -> None:
        """Start to bring a row into the processor's cache. Waiting for memory takes longer than the product."""
        prefetch(self.scales, row)
        for at in range(0, self.width, 64):
            prefetch(self.values, row * self.width + at)
        prefetch(self.values, (row + 1) * self.width - 1)

    def row(self, row: int) -> Vector:
        vector = Vector(self.width)
        vector.scale = self.scales[row]
        for at in range(self.width):
            vector.values[at] = self.values[row * self.width + at]
        return vector


def _plain_dot(matrix: Any, start: int, vector: Any, count: int, portable: bool) -> int:
    return sum(map(mul, matrix[start : start + count], vector))


# Compiled, these two names mean the macros of dot.h, and so cannot be assigned to.
globals().update(dot=_plain_dot, prefetch=lambda values, at: None)


def to_bytes(matrix: Any) -> tuple[Any, Any]:
    """The values and scales that a `Matrix` takes."""
    scales = np.abs(matrix).max(axis=1, initial=1e-9) / 127
    return np.rint(matrix / scales[:, None]).astype(np.int8), scales.astype(np.float32)
