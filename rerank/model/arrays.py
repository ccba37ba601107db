"""Named arrays in one safetensors file, read through a memory map."""

import json
import mmap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rerank.errors import DamagedFileError, RerankError
from rerank.text.limits import parse_shallow
from rerank.text.writer import PARTIAL

Array = NDArray[Any]

_KINDS = {"U": "u", "I": "i", "F": "f"}


def save_arrays(
    path: Path | str, arrays: Mapping[str, Array], details: Mapping[str, Any] | None = None
) -> None:
    """Write integer and float arrays, with `details` that JSON can hold. Equal input gives equal bytes."""
    Path(path).write_bytes(encode_arrays(arrays, details))


def encode_arrays(arrays: Mapping[str, Array], details: Mapping[str, Any] | None = None) -> bytes:
    from safetensors.numpy import save

    contiguous = {name: np.ascontiguousarray(array) for name, array in arrays.items()}
    # One metadata key only: safetensors writes several in no fixed order.
    return save(contiguous, metadata={"details": json.dumps(details or {}, sort_keys=True)})


def load_arrays(path: Path | str) -> tuple[dict[str, Array], dict[str, Any]]:
    """The arrays and details that `save_arrays` wrote. The arrays are read-only, and paged in on use.

    A file in a `PARTIAL` folder is read whole instead: Windows would not move or remove it while it is mapped.
    """
    path = Path(path)
    # The safetensors package copies each array as it loads it, so the header is read here.
    try:
        mapped = path.read_bytes() if any(part.endswith(PARTIAL) for part in path.parts) else _map(path)
        body = 8 + int.from_bytes(mapped[:8], "little")
        header = parse_shallow(json.loads, mapped[8:body], path)
        details = parse_shallow(json.loads, header.pop("__metadata__")["details"], path)
        return {name: _view(mapped, body, entry) for name, entry in header.items()}, details
    except OSError as error:
        raise RerankError(f"Cannot read {path}: {error.strerror}.") from error
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise DamagedFileError(path) from error


def _map(path: Path) -> mmap.mmap:
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def _view(mapped: mmap.mmap | bytes, body: int, entry: dict[str, Any]) -> Array:
    dtype = np.dtype(f"<{_KINDS[entry['dtype'][0]]}{int(entry['dtype'][1:]) // 8}")
    start, end = entry["data_offsets"]
    return np.frombuffer(mapped, dtype, (end - start) // dtype.itemsize, body + start).reshape(entry["shape"])
