"""An open file: decompressed, decoded, and held to the limits. Every reader gets its input from one."""

import bz2
import functools
import gzip
import io
import lzma
import os
import re
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, NamedTuple

from rerank.errors import RerankError
from rerank.text.controls import visible_text
from rerank.text.encoding import (
    NAME_THE_ENCODING,
    SAMPLE_BYTES,
    UNDECODED_BYTE,
    choose_encoding,
    evident_encoding,
)
from rerank.text.language import language_for
from rerank.text.limits import check_size, checked_blocks

STANDARD_INPUT = "-"
LINES_SAMPLED = 200

_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
}


class Upload(NamedTuple):
    """A file that is in memory. Its name is for messages, and is never opened."""

    name: str
    content: bytes


File = str | os.PathLike[str] | Upload


@dataclass
class Source:
    name: str
    stream: IO[bytes]
    """Seekable, and decompressed from `packed` if that is given."""
    encoding: str | None = None
    language: str = "en"
    verbatim: bool = False
    """Whether invisible characters stay in the lines, so that columns are the file's own."""
    packed: IO[bytes] | None = None

    @functools.cached_property
    def start(self) -> bytes:
        with explained(self.name):
            self.stream.seek(0)
            return self.stream.read(SAMPLE_BYTES)

    @functools.cached_property
    def opening(self) -> str:
        """The start as text, decoded only well enough to recognise a format by."""
        encoding = evident_encoding(self.start, self.name, self.encoding)
        text = self.start.decode(encoding, "replace")
        if encoding == "utf-8" and "\ufffd" in text[:-1]:
            text = self.start.removeprefix(b"\xef\xbb\xbf").decode("cp1252", "replace")
        return re.sub(r"\r\n?", "\n", visible_text(text)).lstrip()

    @functools.cached_property
    def sample(self) -> list[str]:
        """The opening's first lines that are not blank."""
        return [line.rstrip() for line in self.opening.split("\n") if line.strip()][:LINES_SAMPLED]

    def blocks(self) -> Iterator[bytes]:
        with explained(self.name):
            self.stream.seek(0)
            yield from checked_blocks(self.stream, self.name, self.packed)

    def lines(self, declared: str | None = None) -> Iterator[str]:
        """The lines, without their ends. A first pass checks the limits, so that a refusal precedes any work."""
        blocks = self.blocks()
        encoding = choose_encoding(blocks, self.name, language_for(self.language), self.encoding, declared)
        for _ in blocks:
            pass
        number, verbatim = 0, self.verbatim
        with explained(self.name):
            self.stream.seek(0)
            lines = io.TextIOWrapper(self.stream, encoding, errors="surrogateescape")
            try:
                for number, line in enumerate(lines, 1):
                    if not line.isascii() or "\x1b" in line:
                        if UNDECODED_BYTE.search(line):
                            raise self._not_decodable(number, encoding)
                        if not verbatim:
                            line = visible_text(line)
                        elif number == 1:
                            line = line.removeprefix("\ufeff")
                    yield line.removesuffix("\n")
            except UnicodeError as error:
                raise self._not_decodable(number + 1, encoding) from error
            finally:
                if not self.stream.closed:
                    lines.detach()

    def text(self, declared: str | None = None) -> str:
        """The lines as one string, for a format that is parsed whole."""
        size = 0
        for block in self.blocks():
            check_size(size := size + len(block), self.name)
        whole = io.StringIO()
        whole.writelines(f"{line}\n" for line in self.lines(declared))
        return whole.getvalue()

    def _not_decodable(self, line: int, encoding: str) -> RerankError:
        return RerankError(
            f"{self.name}, line {line}: not valid {encoding}. Mend that line, or {NAME_THE_ENCODING}."
        )


@contextmanager
def open_source(
    file: File, encoding: str | None = None, language: str = "en", verbatim: bool = False
) -> Iterator[Source]:
    """Open a path, an upload, or `-` for standard input. Compression is recognised by content."""
    name = name_of(file)
    with ExitStack() as stack:
        with explained(name):
            stream = _seekable(file, stack)
            signature = stream.read(10)
            stream.seek(0)
            source = Source(name, stream, encoding, language, verbatim)
            for magic, decompress in _DECOMPRESSORS.items():
                if signature.startswith(magic):
                    source.packed, source.stream = stream, stack.enter_context(decompress(stream))
        yield source


def name_of(file: File) -> str:
    if isinstance(file, Upload):
        return file.name
    return "standard input" if str(file) == STANDARD_INPUT else str(file)


@contextmanager
def explained(name: str) -> Iterator[None]:
    """Turn a failure to read into a `RerankError`."""
    try:
        yield
    except (EOFError, lzma.LZMAError, zlib.error, gzip.BadGzipFile) as error:
        raise RerankError(f"{name} is a damaged or incomplete archive. Get a whole copy.") from error
    except OSError as error:
        raise RerankError(f"Cannot read {name}: {error.strerror or error}. Check the path.") from error


def _seekable(file: File, stack: ExitStack) -> IO[bytes]:
    """The file's bytes. They are read more than once, so a pipe is copied first."""
    if isinstance(file, Upload):
        return io.BytesIO(file.content)
    piped = str(file) == STANDARD_INPUT
    stream: IO[bytes] = sys.stdin.buffer if piped else stack.enter_context(Path(file).open("rb"))  # noqa: SIM115
    if piped or not stream.seekable():
        copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        copy.writelines(checked_blocks(stream, name_of(file)))
        stream = copy
        stream.seek(0)
    return stream
