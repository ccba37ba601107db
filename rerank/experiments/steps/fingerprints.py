"""Hashes of data and of code."""

import hashlib
import importlib.util
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from rerank.contract.registry import Entry
from rerank.errors import RerankError
from rerank.training.recipe import Locator

_CORE = Path(__file__).parents[2]
_CHANGES_NO_FIGURE = [_CORE / "cli", _CORE / "server", _CORE / "experiments" / "reports"]
_CODE_SUFFIXES = (".py", ".so", ".pyd", ".toml", ".txt")
_IMPORT = re.compile(rb"^\s*(?:from|import)\s+(\w+)", re.MULTILINE)


def of_text(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()


def of_path(path: Path) -> str:
    """A file's SHA-256; for a folder, that of its files' names and hashes."""
    if path.is_dir():
        return _of_files(path, (file for file in path.rglob("*") if file.is_file()))
    try:
        if not path.is_file():
            raise RerankError(f"{path} is not a file, and an experiment reads it twice. Save it to one.")
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise RerankError(f"Cannot read {path}: {error.strerror}. Check the path.") from error


def of_files_named(option: object, locate: Locator) -> list[str]:
    """Hashes of the files that a plugin's options name: any text among them may be a path."""
    if isinstance(option, dict | list):
        values = option.values() if isinstance(option, dict) else option
        return [found for value in values for found in of_files_named(value, locate)]
    with suppress(RerankError, OSError, ValueError):
        if isinstance(option, str) and locate(option).is_file():
            return [of_path(locate(option))]
    return []


def of_core() -> str:
    files = (file for file in _code_files(_CORE) if not any(map(file.is_relative_to, _CHANGES_NO_FIGURE)))
    return of_text(_of_files(_CORE, files) + version("numpy") + version("scipy"))


def home_of(entry: Entry) -> Path | None:
    """The local file or installed package that a plugin's code is in; None for the core."""
    if entry.origin.endswith(".py"):
        return Path(entry.origin)
    module = entry.target if isinstance(entry.target, str) else entry.factory.__module__
    return _installed(re.split("[.:]", module)[0])


def of_code(home: Path | None) -> str:
    """A hash of some code, with what it imports from beside itself and from packages named `rerank_…`."""
    homes = [home] if home else []
    for each in homes:  # The list grows as it is read.
        homes += sorted(set(_imported(each)) - set(homes))
    return of_text("".join(_of_files(each.parent, _code_files(each)) for each in homes))


def _imported(home: Path) -> Iterator[Path]:
    sources = (file.read_bytes() for file in _code_files(home) if file.suffix == ".py")
    for name in {name.decode() for source in sources for name in _IMPORT.findall(source)}:
        if name.startswith("rerank_") and (found := _installed(name)):
            yield found
        elif home.is_file() and name not in ("rerank", *sys.stdlib_module_names):
            yield from filter(Path.exists, [home.with_name(f"{name}.py"), home.with_name(name)])


def _installed(name: str) -> Path | None:
    spec = None if name == "rerank" else importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        return None
    return Path(spec.origin).parent if spec.submodule_search_locations else Path(spec.origin)


def _code_files(home: Path) -> list[Path]:
    return [home] if home.is_file() else [file for file in home.rglob("*") if file.suffix in _CODE_SUFFIXES]


def _of_files(root: Path, files: Iterable[Path]) -> str:
    return of_text(
        "".join(f"{file.relative_to(root).as_posix()} {of_path(file)}\n" for file in sorted(files))
    )
