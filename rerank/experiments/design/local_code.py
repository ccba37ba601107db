"""The .py files that an experiment names."""

import inspect
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from rerank.contract.registry import Registry, hookimpl
from rerank.errors import unknown_name
from rerank.pipeline.intake import entry_for
from rerank.pipeline.plugin_files import kind_in_file, run_file


@dataclass(frozen=True)
class Definition:
    """A class or function, named as `file.py:name`."""

    file: Path
    name: str
    options: frozenset[str] = field(default=frozenset(), compare=False)
    """Those that it is given. A function that takes its first argument as one is a factory, and no scorer."""

    @property
    def kind(self) -> str:
        """What it is registered as."""
        return kind_in_file(self.file, self.name)

    def load(self) -> Any:
        found = run_file(self.file)
        if not callable(found.get(self.name)):
            own = [name for name, value in found.items() if callable(value) and not name.startswith("_")]
            raise unknown_name(f"class or function in {self.file.name}", self.name, own)
        return found[self.name]

    def as_plugin(self) -> object:
        factory = self.load()

        @hookimpl
        def rerank_register(registry: Registry) -> None:
            if (
                inspect.isfunction(factory)
                and next(iter(inspect.signature(factory).parameters), "") in self.options
            ):
                registry.scorer(self.kind, factory)
            else:
                registry.add(entry_for(self.kind, factory, registry.origin))

        return SimpleNamespace(__name__=str(self.file), rerank_register=rerank_register)


@dataclass
class LocalCode:
    """An experiment's own files, as paths, so that a worker process can read the code for itself."""

    hook_files: list[Path] = field(default_factory=list)
    definitions: list[Definition] = field(default_factory=list)

    def plugins(self) -> list[object]:
        """The files as plugins, each named by its path."""
        return [*self.hook_files, *(definition.as_plugin() for definition in self.definitions)]
