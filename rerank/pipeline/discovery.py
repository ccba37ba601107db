"""Finding the plugins, and asking each what it offers."""

import inspect
import os
import warnings
from collections.abc import Iterable
from importlib.metadata import entry_points

import pluggy

from rerank.contract import registry as hooks
from rerank.contract.registry import Registry
from rerank.errors import RerankError, RerankWarning
from rerank.pipeline.faults import explain


def discover(plugins: Iterable[object] = ()) -> Registry:
    """A registry of the core's own names, then the installed plugins' in order of name, then those of `plugins`.

    Each of those is a module or object with the hook, or the path of a .py file.
    A broken installed plugin is only a warning: it must not stop someone who does not use it from typing.
    """
    registry, enrolled, manager = Registry(), set(), pluggy.PluginManager("rerank")
    manager.add_hookspecs(hooks)
    registry.generator("ngram", "rerank.ngram.generator:Ngram", default_weight=1.0)
    registry.filter("offensive", "rerank.filters.offensive:Offensive")
    for point in sorted(entry_points(group="rerank"), key=lambda point: (point.name, point.value)):
        try:
            if id(plugin := point.load()) not in enrolled:
                enrolled.add(id(plugin))
                _enrol(registry, manager, plugin, point.module)
        except Exception as error:
            cause = str(error) if isinstance(error, RerankError) else f"It {explain(error)}."
            warnings.warn(f"Leaving out the installed plugin {point.name!r}. {cause}", RerankWarning, 2)
    for plugin in {id(each): each for each in opened(plugins) if id(each) not in enrolled}.values():
        _enrol(registry, manager, plugin, getattr(plugin, "__name__", type(plugin).__name__))
    return registry


def opened(plugins: Iterable[object]) -> list[object]:
    """The plugins, with each file among them run, once."""
    listed: list[object] = [plugins] if isinstance(plugins, str | os.PathLike) else list(plugins)
    files = {os.path.realpath(each): each for each in listed if isinstance(each, str | os.PathLike)}
    if not files:
        return listed
    from rerank.pipeline.plugin_files import PluginFile

    return [
        *(each for each in listed if not isinstance(each, str | os.PathLike)),
        *map(PluginFile, files.values()),
    ]


def _enrol(registry: Registry, manager: pluggy.PluginManager, plugin: object, origin: str) -> None:
    """Take all that one plugin registers, or none of it. It is called alone, so a fault has one suspect."""
    earlier, registry.origin = len(registry.entries), origin
    try:
        manager.register(plugin, origin)
        manager.check_pending()
        if not manager.get_hookcallers(plugin):
            raise RerankError(f"{origin} has no hook. Give it a rerank_register, marked @rerank.hookimpl.")
        manager.hook.rerank_register(registry=registry)
    except Exception as error:
        del registry.entries[earlier:]
        if isinstance(error, RerankError):
            raise
        if isinstance(error, pluggy.PluginValidationError):
            marked = [
                name for name, _ in inspect.getmembers(plugin) if manager.parse_hookimpl_opts(plugin, name)
            ]
            raise RerankError(
                f"{origin} has a hook that rerank does not: {', '.join(marked)}. "
                "The one hook is rerank_register(registry), with just that name and argument."
            ) from error
        raise RerankError(f"{origin} {explain(error, 'while registering')}. Mend or remove it.") from error
    finally:
        if manager.is_registered(plugin):
            manager.unregister(plugin)
