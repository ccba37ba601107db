"""Finding plugins, and the names that they register."""

import inspect
import pkgutil
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

import pluggy

from rerank.errors import RerankError, RerankWarning, unknown_name
from rerank.pipeline import builtin, hooks
from rerank.pipeline.faults import describe

Factory = Callable[..., Any] | str
"""A class or function, or `"package.module:name"` to import it only when it is used."""

NAME = re.compile(r"\w[\w-]*")


@dataclass(frozen=True)
class Entry:
    name: str
    role: str
    target: Factory | Path
    origin: str

    @property
    def factory(self) -> Any:
        return pkgutil.resolve_name(self.target) if isinstance(self.target, str) else self.target

    def check_options(self, options: Mapping[str, Any]) -> None:
        parameters = inspect.signature(self.factory).parameters
        if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
            for option in options.keys() - (parameters.keys() - {"host"}):
                raise unknown_name(f"option of {self.name}", option, parameters.keys() - {"host"})


class Registry:
    """A factory is called with the configuration's options, and with the `Host` if it has a `host` parameter."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self._plugins: list[object] = []
        self._origin = "rerank"

    def scorer(self, name: str, factory: Factory) -> None:
        self._add(name, "scorer", factory)

    def generator(self, name: str, factory: Factory) -> None:
        self._add(name, "generator", factory)

    def filter(self, name: str, factory: Factory) -> None:
        self._add(name, "filter", factory)

    def resource(self, name: str, factory: Factory) -> None:
        """Something that plugins share through `host.component`, such as a tagger. It may be trainable."""
        self._add(name, "resource", factory)

    def command(self, name: str, function: Factory) -> None:
        """A subcommand of `rerank`, written as a function for Typer."""
        self._add(name, "command", function)

    def model(self, name: str, folder: Path) -> None:
        """A model that `rerank.load` finds by name."""
        self._add(name, "model", Path(folder))

    def named(self, *roles: str) -> dict[str, Entry]:
        return {entry.name: entry for entry in self.entries if entry.role in roles}

    def entry(self, name: str, *roles: str) -> Entry:
        known = self.named(*roles)
        if not isinstance(name, str) or name not in known:
            raise unknown_name(roles[0], name, known)
        return known[name]

    def _add(self, name: str, role: str, target: Factory | Path) -> None:
        if not NAME.fullmatch(name):
            raise RerankError(f"{self._origin} registers {name!r}. Use letters, digits, - and _ in a name.")
        rivals = (role,) if role in ("command", "model") else ("scorer", "generator", "filter", "resource")
        if taken := self.named(*rivals).get(name):
            raise RerankError(
                f"{taken.origin} and {self._origin} both register {name!r}. Rename or remove one."
            )
        self.entries.append(Entry(name, role, target, self._origin))

    def _enrol(self, manager: pluggy.PluginManager, plugin: object, origin: str) -> None:
        """Take all that one plugin registers, or none of it. It is called alone, so a fault has one suspect."""
        if any(plugin is other for other in self._plugins):
            return
        self._plugins.append(plugin)
        earlier, self._origin = len(self.entries), origin
        try:
            manager.register(plugin, origin)
            manager.check_pending()
            if not manager.get_hookcallers(plugin):
                raise RerankError(
                    f"{origin} has no hook. Give it a rerank_register, marked @rerank.hookimpl."
                )
            manager.hook.rerank_register(registry=self)
        except Exception as error:
            del self.entries[earlier:]
            if isinstance(error, RerankError):
                raise
            if isinstance(error, pluggy.PluginValidationError):
                raise RerankError(
                    f"{origin} has a hook that rerank does not: {', '.join(_hook_names(plugin))}. "
                    "The one hook is rerank_register(registry), with just that name and argument."
                ) from error
            raise RerankError(f"{origin} {describe(error)} while registering. Mend or remove it.") from error
        finally:
            if manager.is_registered(plugin):
                manager.unregister(plugin)


def _hook_names(plugin: object) -> list[str]:
    return [name for name, _ in inspect.getmembers(plugin, lambda member: hasattr(member, "rerank_impl"))]


def discover(plugins: Iterable[object] = ()) -> Registry:
    """The built-in names, then the installed plugins' in order of name, then those of `plugins`.

    A broken installed plugin is only a warning: it must not stop someone who does not use it from typing.
    """
    manager = pluggy.PluginManager("rerank")
    manager.add_hookspecs(hooks)
    registry = Registry()
    registry._enrol(manager, builtin, "rerank")
    for point in sorted(entry_points(group="rerank"), key=lambda point: (point.name, point.value)):
        try:
            registry._enrol(manager, point.load(), point.module)
        except Exception as error:
            cause = str(error) if isinstance(error, RerankError) else f"It {describe(error)}."
            warnings.warn(
                f"Leaving out the installed plugin {point.name!r}. {cause}", RerankWarning, stacklevel=2
            )
    for plugin in plugins:
        registry._enrol(manager, plugin, getattr(plugin, "__name__", type(plugin).__name__))
    return registry
