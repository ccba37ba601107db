"""Writing a file whole or not at all."""

import gzip
import lzma
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rerank.errors import RerankError

_COMPRESSORS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".xz": lzma.open}


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` if the block succeeds. A pipe stands for itself."""
    direct = path.exists() and not path.is_file()
    target = path if direct else path.resolve()
    aside = target if direct else target.with_name(f".{target.name}.{os.urandom(4).hex()}.partial")
    try:
        yield aside
        if not direct:
            aside.replace(target)
    except OSError as error:
        raise RerankError(
            f"Cannot write {path}: {error.strerror}. Check the path and the free space."
        ) from error
    finally:
        if not direct and aside.exists():
            aside.unlink()


def write_text(path: Path, pieces: Iterable[str]) -> None:
    """Write UTF-8, compressed if the name ends in .gz or .xz."""
    with replacing(path) as aside, _COMPRESSORS.get(path.suffix, open)(aside, "wb") as file:
        file.writelines(piece.encode() for piece in pieces)
