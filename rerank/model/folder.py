"""Opening a model folder with every file checked, and replacing one without ever leaving half a model."""

import gc
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec

from rerank.errors import RerankError
from rerank.model.checksums import is_whole, is_whole_but_for_crlf, record_of
from rerank.model.manifest import FORMAT, Manifest
from rerank.text.limits import parse_shallow
from rerank.text.vocabulary import GZIP_SUFFIX
from rerank.text.writer import PARTIAL, flush

MANIFEST_FILE = "manifest.json"
VOCABULARY_FILE = "vocabulary.txt"
NGRAM_FILE = "ngram.safetensors"
CARD_FILE = "CARD.md"
"""For people to read and edit, so it has no checksum."""

_ANY_LINE_ENDS = (".json", ".toml")
"""Formats that mean the same with CRLF. Another file of a plugin's might be misread."""
_REMEDY = "Restore the model from a copy, or train it again."


class _Version(msgspec.Struct):
    rerank_format: int


def open_model(folder: Path) -> Manifest:
    """The folder's manifest, once each file that it lists has been found whole. A base is not opened."""
    manifest = _read_manifest(folder)
    compressed = VOCABULARY_FILE + GZIP_SUFFIX
    vocabulary = compressed if compressed in manifest.files else VOCABULARY_FILE
    required = [] if manifest.base else [vocabulary, NGRAM_FILE]
    for name in dict.fromkeys([*required, *manifest.files]):
        path, record = folder / name, manifest.files.get(name)
        try:
            if record and is_whole(path, record):
                continue
            has_crlf = record and is_whole_but_for_crlf(path, record)
        except OSError as error:
            raise RerankError(f"Cannot read {path}: {error.strerror}. Check its permissions.") from error
        if not has_crlf:
            raise RerankError(f"{path} is missing, cut short or altered. {_REMEDY}")
        if name != VOCABULARY_FILE and path.suffix not in _ANY_LINE_ENDS:
            raise RerankError(
                f"The line ends of {path} were changed to CRLF, as git does on Windows. "
                "Put `* -text` in a .gitattributes file in that folder, and check the model out again."
            )
    return manifest


def owner_of(file: str) -> str | None:
    """The name of the plugin that a model's file belongs to, or None for the model's own files."""
    is_core = file.removesuffix(GZIP_SUFFIX) in (MANIFEST_FILE, VOCABULARY_FILE, NGRAM_FILE)
    return None if is_core else file.partition("/")[0].partition(".")[0]


@contextmanager
def writing_model(destination: Path, manifest: Manifest) -> Iterator[Path]:
    """A new folder to fill. If the block succeeds, it gets `manifest` and takes the place of `destination`.

    Files that someone put beside the old model, such as a card or a recipe, are kept.
    """
    destination = destination.resolve()
    aside = destination.with_name(f".{destination.name}.{os.urandom(4).hex()}{PARTIAL}")
    try:
        replaceable_files(destination)
        aside.mkdir(parents=True)
        yield aside
        seal(aside, manifest)
        _replace(destination, aside)
    except OSError as error:
        raise RerankError(
            f"Cannot write {error.filename or destination}: {error.strerror or error}. "
            "Check the path, its permissions and the free space."
        ) from error
    finally:
        shutil.rmtree(aside, ignore_errors=True)


def _read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST_FILE
    try:
        content = path.read_bytes().removeprefix(b"\xef\xbb\xbf")
        version = msgspec.convert(parse_shallow(msgspec.json.decode, content, path), _Version).rerank_format
        if version > FORMAT:
            raise RerankError(
                f"{folder} has format version {version}, newer than this rerank reads ({FORMAT}). Upgrade rerank."
            )
        return msgspec.json.decode(content, type=Manifest)
    except OSError as error:
        raise RerankError(
            f"{folder} is not a model: cannot read its {MANIFEST_FILE} ({error.strerror}). "
            "Name a folder that rerank train wrote."
        ) from error
    except (msgspec.DecodeError, UnicodeError) as error:
        raise RerankError(f"{path} is damaged: {error}. {_REMEDY}") from error


def replaceable_files(destination: Path) -> set[str]:
    """The files of the model that stands there. Anything but a model, or nothing, is refused."""
    if not destination.exists() or (destination.is_dir() and not any(destination.iterdir())):
        return set()
    try:
        return {MANIFEST_FILE, *_read_manifest(destination).files}
    except RerankError as error:
        raise RerankError(
            f"{destination} exists and is not a model that this rerank reads, so it is left alone. "
            "Choose a new or empty folder."
        ) from error


def seal(folder: Path, manifest: Manifest) -> None:
    """Write the manifest, with a record of each file, and see everything onto the disk."""
    (folder / MANIFEST_FILE).unlink(missing_ok=True)
    files = sorted(path for path in folder.rglob("*") if path.is_file() and path != folder / CARD_FILE)
    manifest.files = {path.relative_to(folder).as_posix(): record_of(path) for path in files}
    (folder / MANIFEST_FILE).write_bytes(msgspec.json.format(msgspec.json.encode(manifest)) + b"\n")
    for path in [*files, folder / MANIFEST_FILE]:
        flush(path)


def _replace(destination: Path, aside: Path) -> None:
    if not destination.exists():
        aside.rename(destination)
        return
    replaced = {destination / name for name in replaceable_files(destination)}
    replaced |= {destination / path.relative_to(aside) for path in aside.rglob("*") if path.is_file()}
    shutil.copytree(
        destination,
        aside,
        symlinks=True,
        dirs_exist_ok=True,
        ignore=lambda folder, names: [name for name in names if Path(folder, name) in replaced],
    )
    if _exchanged(aside, destination):
        return
    gc.collect()  # A predictor that was dropped may still have the old files mapped, which stops Windows.
    old = aside.with_suffix(".old")
    try:
        destination.rename(old)
        aside.rename(destination)
    finally:
        if destination.exists():
            shutil.rmtree(old, ignore_errors=True)
        else:
            old.rename(destination)


def _exchanged(first: Path, second: Path) -> bool:
    """Swap two folders in one step, which Linux can, so that not even a kill leaves the place empty."""
    import ctypes

    at_working_folder, exchange = -100, 2
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if os.name == "posix" else None
    return rename is not None and not rename(
        at_working_folder, bytes(first), at_working_folder, bytes(second), exchange
    )
