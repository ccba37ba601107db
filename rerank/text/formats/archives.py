"""Zip files: opening their members within the limits. Nothing is unpacked onto the disk."""

import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

from rerank.errors import RerankError
from rerank.text.limits import check_expansion, check_size
from rerank.text.signatures import UNPACK, ZIP, NotTextError
from rerank.text.source import Source, explained

_MOST_TEXTS_TRIED = 100


def is_zip(source: Source) -> bool:
    return source.start.startswith(ZIP) and not source.packed


@contextmanager
def open_zip(source: Source) -> Iterator[zipfile.ZipFile]:
    damaged = RerankError(f"{source.name} is a damaged or incomplete zip archive. Get a whole copy.")
    try:
        with explained(source.name):
            archive = zipfile.ZipFile(source.stream)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise damaged from error
    try:
        with archive:
            yield archive
    except (zipfile.BadZipFile, NotImplementedError, UnicodeDecodeError) as error:
        raise damaged from error


def members(source: Source, archive: zipfile.ZipFile, names: Sequence[str]) -> Iterator[Source]:
    """The named members, each open until the next is asked for. zipfile holds them to their stated sizes."""
    try:
        entries = [archive.getinfo(name) for name in names]
    except KeyError:
        raise zipfile.BadZipFile from None
    size = sum(entry.file_size for entry in entries)
    check_expansion(size, min(sum(entry.compress_size for entry in entries), archive.start_dir), source.name)
    check_size(size, source.name)
    for entry in entries:
        if entry.flag_bits & 1:
            raise NotTextError(source.name, "a zip archive with a password", UNPACK)
        # zipfile decompresses the other methods without a bound.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise NotTextError(source.name, "a zip archive with an unusual compression", UNPACK)
        if entry.header_offset < 0:
            raise zipfile.BadZipFile
        with explained(source.name):
            stream = archive.open(entry)
        with stream:
            yield replace(source, stream=stream)


def holds(*names: str) -> Callable[[Source], bool]:
    def matches(source: Source) -> bool:
        with open_zip(source) as archive:
            return not set(names).isdisjoint(archive.namelist())

    return matches


def has_type(media_type: str) -> Callable[[Source], bool]:
    """A test of the `mimetype` member, by which OpenDocument and EPUB files name their kind."""

    def matches(source: Source) -> bool:
        with open_zip(source) as archive:
            found = members(source, archive, ["mimetype"] if "mimetype" in archive.namelist() else [])
            return any(media_type.encode() in member.start for member in found)

    return matches


@contextmanager
def only_text(source: Source, is_wanted: Callable[[Source], bool]) -> Iterator[Source]:
    """The zip's only file, or else its only .txt file that `is_wanted`."""
    with open_zip(source) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/") and "/." not in f"/{name}"]
        if len(names) > 1:
            texts = [name for name in names if name.lower().endswith(".txt")][:_MOST_TEXTS_TRIED]
            names = []
            for member, name in zip(members(source, archive, texts), texts, strict=True):
                with suppress(NotTextError):
                    names += [name] * is_wanted(member)
        if len(names) != 1:
            raise NotTextError(source.name, "a zip archive of several files", UNPACK)
        yield from members(source, archive, names)
