"""Writing a text file whole or not at all."""

import gzip
import lzma
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from rerank.errors import RerankError

_COMPRESSORS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".xz": lzma.open}


def write_text(path: Path, pieces: Iterable[str]) -> None:
    """UTF-8, compressed if the name ends in .gz or .xz. A device or a pipe is written to directly."""
    direct = path.exists() and not path.is_file()
    target = path if direct else path.resolve()
    aside = target if direct else target.with_name(f".{target.name}.{os.urandom(4).hex()}.partial")
    try:
        with _COMPRESSORS.get(path.suffix, open)(aside, "wb") as file:
            file.writelines(piece.encode() for piece in pieces)
        if not direct:
            aside.replace(target)
    except OSError as error:
        raise RerankError(
            f"Cannot write {path}: {error.strerror}. Check the path and the free space."
        ) from error
    finally:
        if not direct and aside.exists():
            aside.unlink()
