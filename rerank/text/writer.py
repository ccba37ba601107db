"""Writing a file whole or not at all."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from rerank.errors import RerankError

PARTIAL = ".partial"
"""Ends the name of a file or folder that is soon to be renamed or removed."""

_COMPRESSORS = {".gz": "gzip", ".xz": "lzma"}


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` if the block succeeds. A pipe stands for itself."""
    direct = path.exists() and not path.is_file()
    target = path if direct else path.resolve()
    aside = target if direct else target.with_name(f".{target.name}.{os.urandom(4).hex()}{PARTIAL}")
    try:
        yield aside
        if not direct:
            flush(aside)
            aside.replace(target)
    except OSError as error:
        raise RerankError(
            f"Cannot write {path}: {error.strerror}. Check the path and the free space."
        ) from error
    finally:
        if not direct and aside.exists():
            aside.unlink()


def flush(path: Path) -> None:
    """See a closed file onto the disk, or a power cut after renaming it could leave it empty."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def write_text(path: Path, pieces: Iterable[str]) -> None:
    """Write UTF-8, compressed if the name ends in .gz or .xz."""
    opened = import_module(_COMPRESSORS.get(path.suffix, "io")).open
    with replacing(path) as aside, opened(aside, "wb") as file:
        file.writelines(piece.encode() for piece in pieces)
