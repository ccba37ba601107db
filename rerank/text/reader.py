"""The raw lines of users' files: plain or compressed, a folder, or standard input."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rerank.errors import RerankWarning
from rerank.text.signatures import NotTextError
from rerank.text.source import STANDARD_INPUT, File, Upload, open_source

__all__ = ["STANDARD_INPUT", "files_at", "left_out_if_unread", "read_files", "read_lines", "read_verbatim"]


def read_lines(
    path: str | os.PathLike[str], encoding: str | None = None, language: str = "en"
) -> Iterator[str]:
    """The lines of a file, without their ends; `-` is standard input.

    Compression is recognised by content. Without `encoding`, a file that is not Unicode is read in
    `language`'s code page, with a `RerankWarning`. Whatever cannot be read is a `RerankError`.
    """
    with open_source(path, encoding, language) as source:
        yield from source.lines()


def read_verbatim(path: str | os.PathLike[str], encoding: str | None, language: str) -> Iterator[str]:
    """Like `read_lines`, but invisible characters stay, for formats in which one can be a whole field."""
    with open_source(path, encoding, language, verbatim=True) as source:
        yield from source.lines()


def read_files(
    path: str | os.PathLike[str], encoding: str | None = None, language: str = "en"
) -> Iterator[Iterator[str]]:
    """The raw lines of each file at or under `path`. `documents.read_texts` gives them without their markup."""

    def lines(file: File) -> Iterator[str]:
        with left_out_if_unread(file, path), open_source(file, encoding, language) as source:
            yield from source.lines()

    return map(lines, files_at(path))


def files_at(path: File) -> list[File]:
    """The file itself, or a folder's files in name order, without the hidden ones."""
    if isinstance(path, Upload) or str(path) == STANDARD_INPUT or not os.path.isdir(path):  # noqa: PTH112 (pathlib can raise)
        return [path]
    return [
        file
        for file in sorted(Path(path).rglob("*"))
        if file.is_file() and not any(part.startswith(".") for part in file.relative_to(path).parts)
    ]


@contextmanager
def left_out_if_unread(file: File, named: File) -> Iterator[None]:
    """Make a warning of a format's refusal, if the `file` was only found in the folder that was `named`."""
    try:
        yield
    except NotTextError as error:
        if file is named:
            raise
        warnings.warn(f"Leaving a file out: {error}", RerankWarning, stacklevel=2)
