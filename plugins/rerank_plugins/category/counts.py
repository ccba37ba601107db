"""Discounting counts, and storing them in a byte each."""

import numpy as np

from rerank import Array

_STEPS_PER_DOUBLING = 7
_CODE_OF_ONE = 84
_VALUES = np.exp2((np.arange(256) - _CODE_OF_ONE) / _STEPS_PER_DOUBLING)


def discount(counts: Array) -> float:
    """What to take from each count for events not yet seen: Ney's estimate, kept between 0 and 1."""
    once, twice = np.count_nonzero(counts == 1), np.count_nonzero(counts == 2)
    return float((once + 1) / (once + 2 * twice + 2))


def encode(counts: Array) -> Array:
    """Within 5.1% from 1/4096 to 20 million, and clipped beyond."""
    codes: Array = np.rint(np.log2(counts.clip(*_VALUES[[0, -1]])) * _STEPS_PER_DOUBLING + _CODE_OF_ONE)
    return codes.astype(np.uint8)


def decode(codes: Array) -> Array:
    counts: Array = _VALUES[codes]
    return counts


def narrowed(numbers: Array) -> Array:
    """The values in the smallest unsigned type that holds them."""
    return numbers.astype(np.min_scalar_type(numbers.max(initial=0)))


def starts_of(sizes: Array, first: int = 0) -> Array:
    """Where each of some consecutive runs starts, and where the last ends."""
    starts: Array = np.append(0, np.cumsum(sizes, dtype=np.intp)) + first
    return starts
