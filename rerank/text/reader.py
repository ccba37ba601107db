"""The one reader of users' files: plain or compressed, a folder, or standard input."""

import bz2
import gzip
import io
import lzma
import os
import re
import shutil
import sys
import tempfile
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

from rerank.errors import RerankError, RerankWarning
from rerank.text.encoding import NAME_THE_ENCODING, UNDECODED_BYTE, NotTextError, choose_encoding
from rerank.text.language import language_for

STANDARD_INPUT = "-"

_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
}
# Byte-order marks (joined files have them anywhere), soft hyphens and word joiners.
_INVISIBLE = ("\ufeff", "\u00ad", "\u2060")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def read_lines(
    path: str | os.PathLike[str], encoding: str | None = None, language: str = "en"
) -> Iterator[str]:
    """The lines of a file, without their ends; `-` is standard input.

    Compression is recognised by content. Without `encoding`, a file that is not Unicode is read in
    `language`'s code page, with a `RerankWarning`. Whatever cannot be read is a `RerankError`.
    """
    for line in read_verbatim(path, encoding, language):
        if not line.isascii():
            for character in _INVISIBLE:
                line = line.replace(character, "")
        yield _TERMINAL_COLOUR.sub("", line) if "\x1b" in line else line


def read_verbatim(path: str | os.PathLike[str], encoding: str | None, language: str) -> Iterator[str]:
    """Like `read_lines`, but invisible characters stay, for formats in which one can be a whole field."""
    name = "standard input" if str(path) == STANDARD_INPUT else str(path)
    number = 0
    try:
        with ExitStack() as stack:
            stream = _open_seekable(path, stack)
            encoding = choose_encoding(stream, name, language_for(language), encoding)
            lines = stack.enter_context(io.TextIOWrapper(stream, encoding, errors="surrogateescape"))
            for number, line in enumerate(lines, 1):
                if not line.isascii() and UNDECODED_BYTE.search(line):
                    raise RerankError(_not_decodable(name, number, encoding))
                yield (line if number > 1 else line.removeprefix("\ufeff")).removesuffix("\n")
    except UnicodeError as error:
        raise RerankError(_not_decodable(name, number + 1, encoding)) from error
    except (EOFError, lzma.LZMAError, zlib.error, gzip.BadGzipFile) as error:
        raise RerankError(f"{name} is a damaged or incomplete archive. Get a whole copy.") from error
    except OSError as error:
        raise RerankError(f"Cannot read {name}: {error.strerror or error}. Check the path.") from error


def read_files(
    path: str | os.PathLike[str], encoding: str | None = None, language: str = "en"
) -> Iterator[Iterator[str]]:
    """The lines of each file at or under `path`, in name order.

    In a folder, hidden files are passed over, and so, with a warning, are those that are not text.
    """
    folder = Path(path)
    if str(path) == STANDARD_INPUT or not folder.is_dir():
        yield read_lines(path, encoding, language)
        return
    for file in sorted(folder.rglob("*")):
        if file.is_file() and not any(part.startswith(".") for part in file.relative_to(folder).parts):
            yield _unless_binary(file, read_lines(file, encoding, language))


def _unless_binary(file: Path, lines: Iterator[str]) -> Iterator[str]:
    try:
        yield from lines
    except NotTextError:
        warnings.warn(f"{file} is not a text file: leaving it out.", RerankWarning, stacklevel=2)


def _open_seekable(path: str | os.PathLike[str], stack: ExitStack) -> IO[bytes]:
    """The decompressed bytes. Choosing an encoding takes a pass of its own, so a pipe is copied first."""
    piped = str(path) == STANDARD_INPUT
    stream: IO[bytes] = sys.stdin.buffer if piped else stack.enter_context(Path(path).open("rb"))  # noqa: SIM115
    if piped or not stream.seekable():
        copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        shutil.copyfileobj(stream, copy)
        stream = copy
        stream.seek(0)
    signature = stream.read(10)
    stream.seek(0)
    for magic, decompress in _DECOMPRESSORS.items():
        if signature.startswith(magic):
            stream = stack.enter_context(decompress(stream))
    return stream


def _not_decodable(name: str, line: int, encoding: str | None) -> str:
    return f"{name}, line {line}: not valid {encoding}. Mend that line, or {NAME_THE_ENCODING}."
