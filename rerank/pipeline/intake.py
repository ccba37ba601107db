"""Taking a plugin in: the one place that looks at which methods a stranger's object has."""

import functools
import inspect
from collections.abc import Callable, Iterable
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

from rerank.contract.context import Context
from rerank.contract.corpus import Corpus
from rerank.contract.registry import Entry, Factory
from rerank.errors import PluginError, RerankError
from rerank.model.arrays import Array
from rerank.text.tokens import Sentence, Token

INLINE = "add_scorers"
"""The origin of a plugin that was given as an object, and not by a hook."""

_ARGUMENTS = {
    "score": ("context", "candidates"),
    "generate": ("context", "limit"),
    "keep": ("context", "candidates"),
}


class Methods(NamedTuple):
    """What a plugin has of the protocols, and None for the rest. Answers stay `object` until they are checked."""

    generate: Callable[..., object] | None = None
    score: Callable[..., object] | None = None
    keep: Callable[..., object] | None = None
    start: Callable[[Sentence], object] | None = None
    advance: Callable[[object, Token], object] | None = None
    promote: Callable[[Context], Iterable[str]] | None = None
    respell: Callable[[Context, str], object] | None = None
    accepts: Callable[[str, bool], object] | None = None
    probabilities_between: Callable[[Context, int, int], Array] | None = None
    warm_up: Callable[[], object] | None = None
    train: Callable[[Corpus], object] | None = None
    save: Callable[[Path], object] | None = None
    load: Callable[[Path], object] | None = None
    file_suffix: str = ".bin"
    file_optional: bool = False
    trains_further: bool = False


def methods_of(plugin: object) -> Methods:
    """The methods of a plugin, or of its class."""
    return Methods(**{name: getattr(plugin, name) for name in Methods._fields if hasattr(plugin, name)})


def check_methods(name: str, plugin: Methods, main: str) -> None:
    """Refuse a plugin that lacks its `main` method, or whose methods do not take what they will be given."""
    if not (getattr(plugin, main) or (main == "generate" and plugin.respell)):
        raise PluginError(f"Plugin {name!r} has no {main} method. Give it one.")
    if plugin.advance and not plugin.start:
        raise PluginError(f"Plugin {name!r} has advance but no start method. Give it one.")
    state = ("state",) if plugin.advance else ()
    wanted = {method: (*arguments, *state) for method, arguments in _ARGUMENTS.items()}
    wanted |= {"start": ("previous",), "advance": ("state", "token")} if state else {}
    for method, arguments in wanted.items():
        if not (function := getattr(plugin, method)) or _takes(function, len(arguments)):
            continue
        remedy = f"Write it as {method}({', '.join(['self'] * inspect.ismethod(function) + [*arguments])})"
        if state and method in _ARGUMENTS and _takes(function, 2):
            raise PluginError(
                f"Plugin {name!r} has start and advance, but its {method} takes no state. {remedy}."
            )
        if not state and _takes(function, 3):
            lacking = "advance" if plugin.start else "start and advance"
            raise PluginError(
                f"Plugin {name!r} takes a state in {method}, but lacks {lacking}. Add what it lacks."
            )
        raise PluginError(f"Plugin {name!r} has the wrong arguments for {method}. {remedy}.")


def _takes(function: Callable[..., object], count: int) -> bool:
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):
        return True  # Some compiled functions do not say.
    try:
        signature.bind(*range(count))
    except TypeError:
        return False
    return True


def entry_for(name: str, plugin: Any, origin: str) -> Entry:
    """A registry's entry for a class, an instance, a function of `(context, candidates)`, or a factory."""
    methods = methods_of(plugin)
    role = "generator" if methods.generate or (methods.respell and not methods.score) else "scorer"
    if inspect.isclass(plugin):
        return Entry(name, role, plugin, origin)
    if methods.score or role == "generator":
        return Entry(name, role, lambda: plugin, origin, ready=True)
    if not callable(plugin):
        raise RerankError(
            f"The scorer {name!r} is a {type(plugin).__name__}, which has no score method. "
            "Give a finite number, a class, an instance, or a function of (context, candidates)."
        )
    return Entry(name, role, _scorer_factory(plugin) or plugin, origin)


def _scorer_factory(function: Callable[..., object]) -> Factory | None:
    """If a function scores, a factory whose options are its further parameters. It may be a factory itself."""
    parameters = list(inspect.signature(function).parameters.values())
    required = [each for each in parameters if each.default is each.empty and each.kind < each.KEYWORD_ONLY]
    if not required or any(each.name == "host" for each in parameters[:2]):
        return None

    def factory(**options: object) -> object:
        return SimpleNamespace(score=functools.partial(function, **options))

    vars(factory)["__signature__"] = inspect.Signature(parameters[2:])
    factory.__doc__ = function.__doc__
    return factory
