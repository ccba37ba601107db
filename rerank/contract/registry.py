"""The one hook, and the registry of names that it fills."""

import inspect
import pkgutil
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict, Unpack, cast, get_args

import msgspec
import pluggy

from rerank.contract import protocols
from rerank.errors import RerankError, unknown_name

NAME = re.compile(r"\w[\w-]*")
COMPONENT_ROLES = ("scorer", "generator", "filter", "resource")

ScorerFactory = Callable[..., protocols.Scorer | protocols.StatefulScorer[Any]]
GeneratorFactory = Callable[..., protocols.Generator | protocols.StatefulGenerator[Any] | protocols.Respeller]
FilterFactory = Callable[..., protocols.Filter | protocols.StatefulFilter[Any]]
Factory = Callable[..., object]

hookimpl = pluggy.HookimplMarker("rerank")


@pluggy.HookspecMarker("rerank")
def rerank_register(registry: "Registry") -> None:
    """Name what the plugin offers. This runs at every start, so it should import and load nothing heavy."""


class Traits(TypedDict, total=False):
    default_weight: float
    """A recipe that names no scorers gets it at this weight. Without one, it is never switched on unasked."""
    fixed_weight: bool
    """Fitting leaves its weight alone, since dev text cannot show what it is worth."""
    personal: bool
    """It offers what the profile has learned."""
    spells: bool
    """It is a `Speller`."""


@dataclass(frozen=True)
class Entry:
    name: str
    role: str
    target: Factory | str | Path
    origin: str
    default_weight: float | None = None
    fixed_weight: bool = False
    personal: bool = False
    spells: bool = False
    parses: bool = False
    ready: bool = False
    """It was given as an instance, which needs no file."""

    @property
    def factory(self) -> Factory:
        return cast(
            Factory, pkgutil.resolve_name(self.target) if isinstance(self.target, str) else self.target
        )

    def check_options(self, options: Mapping[str, object]) -> None:
        """Check the options' names, and the values of those that are `Annotated` with a `msgspec.Meta`."""
        parameters = inspect.signature(self.factory).parameters
        open_ended = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
        for option, value in options.items():
            if option not in parameters.keys() - {"host"}:
                if not open_ended:
                    raise unknown_name(f"option of {self.name}", option, parameters.keys() - {"host"})
            elif has_limits(kind := parameters[option].annotation):
                try:
                    msgspec.convert(value, kind)
                except msgspec.ValidationError as error:
                    known = [each for each in get_args(get_args(kind)[0]) if isinstance(each, str)]
                    cause = f"Known: {', '.join(known)}" if known else str(error).replace("`", "")
                    raise RerankError(f"The {option} of {self.name} is {value!r}. {cause}.") from None


def has_limits(annotation: object) -> bool:
    return any(isinstance(each, msgspec.Meta) for each in get_args(annotation))


class Registry:
    """Takes factories by name. One may be given as `"package.module:name"`, to be imported when it is used.

    A factory is called with the configuration's options, and with the `Host` if it has a `host` parameter.
    """

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.aliases: dict[str, Entry] = {}
        """Entries that are found by name, but never listed."""
        self.origin = "rerank"
        """Who is registering."""

    def scorer(self, name: str, factory: ScorerFactory | str, **traits: Unpack[Traits]) -> None:
        self.add(Entry(name, "scorer", factory, self.origin, **traits))

    def generator(self, name: str, factory: GeneratorFactory | str, **traits: Unpack[Traits]) -> None:
        self.add(Entry(name, "generator", factory, self.origin, **traits))

    def filter(self, name: str, factory: FilterFactory | str) -> None:
        self.add(Entry(name, "filter", factory, self.origin))

    def resource(self, name: str, factory: Factory | str, *, parses: bool = False) -> None:
        """Something that plugins share. One that `parses` takes the options `treebank`, `stanza` and `file`."""
        self.add(Entry(name, "resource", factory, self.origin, parses=parses))

    def command(self, name: str, function: Factory | str) -> None:
        """A subcommand of `rerank`, written as a function for Typer."""
        self.add(Entry(name, "command", function, self.origin))

    def model(self, name: str, folder: Path) -> None:
        """A model that `rerank.load` finds by name."""
        self.add(Entry(name, "model", Path(folder), self.origin))

    def recipe(self, name: str, file: Path) -> None:
        """A recipe without text, which others may extend."""
        self.add(Entry(name, "recipe", Path(file), self.origin))

    def named(self, *roles: str) -> dict[str, Entry]:
        return {entry.name: entry for entry in self.entries if entry.role in roles}

    def entry(self, name: str, *roles: str) -> Entry:
        known = self.named(*roles)
        found = (known.get(name) or self.aliases.get(name)) if isinstance(name, str) else None
        if not found or found.role not in roles:
            raise unknown_name(roles[0], name, known)
        return found

    def defaults(self, wanted: Callable[[Entry], bool] = bool) -> dict[str, float]:
        """The default weights of the `wanted` plugins, of those that have one."""
        return {
            each.name: each.default_weight for each in self.entries if each.default_weight and wanted(each)
        }

    def parser(self) -> str:
        """The name of the resource that parses."""
        return next((entry.name for entry in self.entries if entry.parses), "parser")

    def add(self, entry: Entry) -> None:
        name = entry.name
        if not NAME.fullmatch(name):
            raise RerankError(f"{self.origin} registers {name!r}. Use letters, digits, - and _ in a name.")
        if taken := self.named(*(COMPONENT_ROLES if entry.role in COMPONENT_ROLES else [entry.role])).get(
            name
        ):
            raise RerankError(
                f"{taken.origin} and {self.origin} both register {name!r}. Rename or remove one."
            )
        self.entries.append(entry)
