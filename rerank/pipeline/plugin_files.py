"""Plugins in .py files that nobody has packaged."""

import inspect
import os
import re
import runpy
import sys
from pathlib import Path
from typing import Any

from rerank.contract.registry import Registry, hookimpl
from rerank.errors import RerankError
from rerank.pipeline.faults import explain
from rerank.pipeline.intake import entry_for, methods_of

_RUN_NAME = "<plugin file>"


class PluginFile:
    """Registers a file's hook. Without one, it registers each scorer in the file: `ShortWords` as `short_words`.

    Either way, a scorer answers also to the kind that an experiment saves it as.
    """

    def __init__(self, file: str | os.PathLike[str]) -> None:
        self.__name__ = str(file)
        self._file = Path(file).resolve()
        if not self._file.is_file() or self._file.suffix != ".py":
            raise RerankError(f"The plugin {file} is not a .py file that exists. Check the path.")
        self._names = run_file(self._file)

    @hookimpl
    def rerank_register(self, registry: Registry) -> None:
        public = {name: each for name, each in self._names.items() if callable(each) and name[0] != "_"}
        for name, each in public.items():
            if inspect.isclass(each) or inspect.isfunction(each):
                kind = kind_in_file(self._file, name)
                registry.aliases[kind] = entry_for(kind, each, registry.origin)
        if hook := public.get("rerank_register"):
            hook(registry)
            return
        scorers = {name: each for name, each in public.items() if _is_own_scorer(each)}
        if not scorers:
            raise RerankError(
                f"{self.__name__} has no hook and no scorer. Give it a class with a score method, "
                "a function of (context, candidates), or a rerank_register(registry)."
            )
        for name, each in scorers.items():
            snake_case = re.sub(r"(?<=[a-z\d])(?=[A-Z])", "_", name).lower()
            registry.add(entry_for(snake_case, each, registry.origin))


def kind_in_file(file: Path, name: str) -> str:
    """The kind of what an experiment names as `file.py:name`."""
    return re.sub(r"\W", "_", file.stem) + f"-{name}"


def run_file(file: Path) -> dict[str, Any]:
    """Run a file for its names. The modules beside it are read afresh too: a worker may outlive an edit."""
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))
    for neighbour in file.parent.glob("*.py"):
        if getattr(sys.modules.get(neighbour.stem), "__file__", None) == str(neighbour):
            del sys.modules[neighbour.stem]
    try:
        return runpy.run_path(str(file), run_name=_RUN_NAME)
    except SyntaxError as error:
        place = f"{error.filename or file}, line {error.lineno or 1}"
        raise RerankError(f"{place}: {error.msg}. Mend it.") from error
    except (Exception, SystemExit) as error:
        raise RerankError(f"{file} {explain(error, 'when it was run')}. Mend it.") from error


def _is_own_scorer(thing: Any) -> bool:
    if getattr(thing, "__module__", None) != _RUN_NAME:
        return False
    if inspect.isfunction(thing):
        return list(inspect.signature(thing).parameters)[1:2] == ["candidates"]
    methods = methods_of(thing)
    return bool(methods.score or methods.generate or methods.respell)
