"""Plugins in .py files that nobody has packaged."""

import re
import runpy
import sys
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from rerank.contract.registry import Registry, hookimpl
from rerank.errors import RerankError, unknown_name
from rerank.pipeline.faults import describe
from rerank.pipeline.intake import methods_of


@dataclass(frozen=True)
class Definition:
    """A class or function, named as `file.py:name`."""

    file: Path
    name: str

    @property
    def kind(self) -> str:
        """What it is registered as."""
        return re.sub(r"\W", "_", self.file.stem) + f"-{self.name}"

    def load(self) -> Any:
        found = _run(self.file)
        if not callable(found.get(self.name)):
            own = [name for name, value in found.items() if callable(value) and not name.startswith("_")]
            raise unknown_name(f"class or function in {self.file.name}", self.name, own)
        return found[self.name]

    def as_plugin(self) -> object:
        factory = self.load()

        @hookimpl
        def rerank_register(registry: Registry) -> None:
            register = registry.generator if methods_of(factory).generate else registry.scorer
            register(self.kind, factory)

        return SimpleNamespace(__name__=str(self.file), rerank_register=rerank_register)


@dataclass
class LocalCode:
    """An experiment's own files, as paths, so that a worker process can read the code for itself."""

    hook_files: list[Path] = field(default_factory=list)
    definitions: list[Definition] = field(default_factory=list)

    def plugins(self) -> list[object]:
        """The files as plugins, each named by its path."""
        hooked = [SimpleNamespace(**_run(file) | {"__name__": str(file)}) for file in self.hook_files]
        return [*hooked, *(definition.as_plugin() for definition in self.definitions)]


def _run(file: Path) -> dict[str, Any]:
    """The file's names. It and the modules beside it are read afresh: a worker may outlive an edit."""
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))
    for neighbour in file.parent.glob("*.py"):
        if getattr(sys.modules.get(neighbour.stem), "__file__", None) == str(neighbour):
            del sys.modules[neighbour.stem]
    try:
        return runpy.run_path(str(file))
    except SyntaxError as error:
        raise RerankError(f"{error.filename}, line {error.lineno}: {error.msg}. Mend it.") from error
    except Exception as error:
        raise RerankError(f"{file} {describe(error)} when it was run. Mend it.") from error
