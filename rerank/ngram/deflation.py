"""The compressed form of a table's columns, whose items are 8, 16 or 32 bits wide.

A column that mostly ascends is kept as differences. Each byte of an item then goes to a zlib stream of its
own: the high bytes are nearly all 0, and would be hidden among the low ones.
"""

import zlib
from collections.abc import Mapping

import numpy as np

from rerank.model.arrays import Array

_ASCENDING = ("context_word", "entry_word", "first_child", "first_entry")


def whole_bytes(width: int) -> int:
    """The narrowest width that can be deflated and holds `width` bits."""
    return max(8, 1 << (width - 1).bit_length())


def deflate(arrays: Mapping[str, Array], widths: Mapping[str, int]) -> dict[str, Array]:
    """`arrays`, with streams in place of the columns that `widths` names."""
    stored = dict(arrays)
    for name, width in widths.items():
        items = stored.pop(name).view(f"<u{width // 8}")
        if name in _ASCENDING:
            items = np.diff(items, prepend=items.dtype.type(0))
        for place, plane in enumerate(items.view(np.uint8).reshape(len(items), -1).T):
            # Beyond runs, the bytes hold few repeats: looking for them is slow, and gains nothing.
            stream = zlib.compressobj(strategy=zlib.Z_RLE)
            stored[f"{name}.{place}"] = np.frombuffer(stream.compress(plane.tobytes()) + stream.flush(), "u1")
    return stored


def inflate(stored: Mapping[str, Array], widths: Mapping[str, int]) -> dict[str, Array]:
    """Undoes `deflate`. Nothing returned refers to `stored`, so its file can leave memory."""
    arrays = {name: array.copy() for name, array in stored.items() if "." not in name}
    for name, width in widths.items():
        planes = (
            np.frombuffer(zlib.decompress(stored[f"{name}.{at}"].data), "u1") for at in range(width // 8)
        )
        items = next(planes).astype(f"<u{width // 8}")
        for place, plane in enumerate(planes, 1):
            items.view(np.uint8)[place :: width // 8] = plane
        if name in _ASCENDING:
            np.cumsum(items, dtype=items.dtype, out=items)
        arrays[name] = items.view("<u4")
    return arrays
