"""The flags that several commands share."""

import tomllib
import warnings
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from rerank.contract.registry import Registry
from rerank.errors import RerankError, RerankWarning, unknown_name
from rerank.pipeline.discovery import discover, opened
from rerank.pipeline.loading import load
from rerank.pipeline.models import resolve_model
from rerank.pipeline.predictor import Predictor

_FORMATS = ("arpa", "presage")

Model = Annotated[str, Option("--model", "-m", help="A shipped model's name, or a model folder.")]
Profile = Annotated[Path | None, Option("--profile", "-p", help="The file of a person's own words.")]
Count = Annotated[int, Option("-k", help="How many suggestions are shown.")]
Scorers = Annotated[
    list[str] | None,
    Option(
        "--scorer", metavar="NAME[=WEIGHT]", help="Use just these scorers and generators. Repeat for each."
    ),
]
AddedScorers = Annotated[
    list[str] | None,
    Option("--add-scorer", metavar="NAME[=WEIGHT]", help="Use this beside the model's own. Repeat for each."),
]
Plugins = Annotated[
    list[str] | None,
    Option("--plugin", metavar="FILE.py", help="Run this file, and register its plugins. Repeat for each."),
]
Options = Annotated[
    list[str] | None,
    Option("--option", metavar="NAME.KEY=VALUE", help="Set a scorer's option. Repeat for each."),
]
Mix = Annotated[str | None, Option("--mix", help="linear or loglinear, in place of the model's own.")]
Unfiltered = Annotated[bool, Option("--no-filter", help="Also suggest slurs and swearing.")]
Layout = Annotated[
    str | None, Option("--layout", help="A 12-key layout: en, de, es, fr, sv, or a TOML file.")
]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Encoding = Annotated[str | None, Option("--encoding", help="The input's encoding, instead of a guess.")]
Language = Annotated[str | None, Option("--language", "-l", help="A language code; en by default.")]
Scheduler = Annotated[str | None, Option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster.")]
Format = Annotated[str | None, Option("--format", help="arpa or presage; by default, as the file suggests.")]
OutputFolder = Annotated[Path, Option("--output", "-o", help="The model folder to write.")]


def scorer_weights(scorers: list[str]) -> dict[str, float]:
    weights = {}
    for choice in scorers:
        name, _, weight = choice.partition("=")
        try:
            weights[name] = float(weight or 1)
        except ValueError:
            raise RerankError(f"Cannot read the scorer {choice}. Write NAME or NAME=0.5.") from None
    return weights


def options_by_name(written: list[str], default_name: str = "") -> dict[str, dict[str, Any]]:
    """Each plugin's options, from `NAME.KEY=VALUE`. A value is read as TOML if it can be, and is otherwise text."""
    options: dict[str, dict[str, Any]] = {}
    for each in written:
        place, equals, value = each.partition("=")
        name, _, key = place.rpartition(".")
        if not (equals and key and (name or default_name)):
            raise RerankError(f"Cannot read the option {each}. Write NAME.KEY=VALUE, as in topic.lift=2.")
        options.setdefault(name or default_name, {})[key] = _value(value)
    return options


def _value(text: str) -> object:
    try:
        value = tomllib.loads(f"value = {text.lower() if text in ('True', 'False') else text}")["value"]
    except (ValueError, RecursionError):
        return text
    return value if isinstance(value, str | int | float | list | dict) else text


def chosen_format(file_format: str | None, presage_by_default: bool) -> str:
    if file_format is not None and file_format not in _FORMATS:
        raise unknown_name("format", file_format, _FORMATS)
    return file_format or ("presage" if presage_by_default else "arpa")


def open_predictor(
    model: str,
    scorers: list[str] | None,
    added: list[str] | None,
    unfiltered: bool,
    files: list[str] | None = None,
    options: list[str] | None = None,
    **choices: Any,
) -> Predictor:
    only, more = scorer_weights(scorers or []), scorer_weights(added or [])
    plugins, settings = opened(files or []), options_by_name(options or [])
    if plugins or settings:
        registry = discover(plugins)
        manifest = resolve_model(model, registry).manifest
        used = [*(only or manifest.weights["keyboard"]), *more]
        require_in_use(settings, used)
        kinds = [settings.get(name, {}).get("kind", manifest.component(name).kind) for name in used]
        _warn_if_idle(files or [], kinds, registry)
    return load(
        model,
        scorers={name: {"weight": weight} | settings.pop(name, {}) for name, weight in only.items()} or None,
        add_scorers={name: {"weight": weight} | settings.pop(name, {}) for name, weight in more.items()}
        | settings,
        filters=[] if unfiltered else None,
        plugins=plugins,
        **choices,
    )


def require_in_use(names: Iterable[str], used: Collection[str]) -> None:
    for name in names:
        if name not in used:
            raise RerankError(f"--option names {name!r}, which is not in use. In use: {', '.join(used)}.")


def _warn_if_idle(files: list[str], kinds: list[object], registry: Registry) -> None:
    offered = registry.named("scorer", "generator")
    in_use = {entry.origin for kind, entry in (registry.aliases | offered).items() if kind in kinds}
    for file in files:
        if file not in in_use and (
            names := [name for name, entry in offered.items() if entry.origin == file]
        ):
            message = f"No scorer of {file} is in use. Switch one on, as with --add-scorer {names[0]}."
            warnings.warn(message, RerankWarning, stacklevel=2)
