"""Telling whether a model's file is as it was written. This finds damage, not forgery: manifests are not signed."""

import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from rerank.model.manifest import FileRecord

_BLOCK_BYTES = 1 << 18


def record_of(path: Path) -> FileRecord:
    return FileRecord(path.stat().st_size, _sha256(path), _crc32(path))


def is_whole(path: Path, record: FileRecord) -> bool:
    """Whether a file matches its record. The CRC is tried first, as SHA-256 can take five times as long."""
    if not path.is_file() or path.stat().st_size != record.size:
        return False
    return (record.crc32 is not None and _crc32(path) == record.crc32) or _sha256(path) == record.sha256


def is_whole_but_for_crlf(path: Path, record: FileRecord) -> bool:
    """Whether a file would match its record with LF for each CRLF."""
    import hashlib

    if not path.is_file() or not record.size < path.stat().st_size <= 2 * record.size:
        return False
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest() == record.sha256


def joint_checksum(folders: Iterable[Mapping[str, FileRecord]]) -> str:
    """The SHA-256 of some folders' records, a line for each file as `sha256sum` prints it."""
    import hashlib

    lines = (f"{files[name].sha256}  {name}\n" for files in folders for name in sorted(files))
    return hashlib.sha256("".join(lines).encode()).hexdigest()


def _crc32(path: Path) -> int:
    crc = 0
    with path.open("rb", buffering=0) as file:
        while block := file.read(_BLOCK_BYTES):
            crc = zlib.crc32(block, crc)
    return crc


def _sha256(path: Path) -> str:
    import hashlib

    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
