"""Making columns small: bit packing and quantisation."""

import numpy as np

from rerank.model.arrays import Array

_STRIDE = 1 << 18
"""Values handled at once, since each takes 32 bytes meanwhile. A multiple of 32."""


def pack(values: Array, width: int) -> Array:
    """The cells that `search.Packed` reads."""
    pieces = []
    for start in range(0, len(values), _STRIDE):
        octets = values[start : start + _STRIDE].astype("<u4").view(np.uint8).reshape(-1, 4)
        bits = np.unpackbits(octets, axis=1, count=width, bitorder="little")
        pieces.append(np.packbits(bits, bitorder="little"))
    padding = np.zeros(-sum(map(len, pieces)) % 4 + 4, np.uint8)
    return np.concatenate([*pieces, padding]).view("<u4")


def unpack(cells: Array, width: int, count: int) -> Array:
    bit = np.arange(count, dtype=np.uint64) * np.uint64(width)
    both = cells[(bit >> 5) + 1].astype(np.uint64) << 32 | cells[bit >> 5]
    return np.asarray(both >> (bit & 31) & ((1 << width) - 1), np.int32)


def quantise(values: Array, bits: int) -> tuple[Array, Array]:
    """A code for each value, and the ascending values that the codes stand for.

    Values that fit in `bits` stay exact. Otherwise the grid is the finest on which they occupy few enough
    cells, so an outlier such as ARPA's -99 costs one code and no precision.
    """
    distinct, index, counts = np.unique(values.astype(np.float32), return_inverse=True, return_counts=True)
    distinct = distinct.astype(np.float64)
    if len(distinct) <= 1 << bits:
        return index, distinct
    too_fine, step = 0.0, float(distinct[-1] - distinct[0])
    for _ in range(32):
        middle = (too_fine + step) / 2
        if np.count_nonzero(np.diff(np.rint(distinct / middle))) < 1 << bits:
            step = middle
        else:
            too_fine = middle
    codes = np.unique(np.rint(distinct / step), return_inverse=True)[1]
    return codes[index], np.bincount(codes, distinct * counts) / np.bincount(codes, counts)
