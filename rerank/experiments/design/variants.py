"""Spelling out the systems that inheritance and sweeps stand for."""

import functools
import itertools
import math
from collections.abc import Iterator, Mapping
from typing import Any, Literal, NamedTuple

from rerank.errors import RerankError, unknown_name
from rerank.experiments.design.checking import at, converted
from rerank.experiments.design.schema import Choices, Experiment, System

Table = dict[str, Any]

_SCORER_KEYS = ("scorers", "add_scorers")
_NOT_INHERITED = ("extends", "sweep", "ablate")
_MOST_SWEPT = 1000


class Layer(NamedTuple):
    """One table of scorers, to be laid over those that a system has so far."""

    choices: Choices
    place: tuple[str, ...]
    effect: Literal["replaces", "extends", "adds", "changes"]
    """That of `scorers`, of `scorers` beside `extends`, of `add_scorers`, or of a sweep."""


class Variant(NamedTuple):
    name: str
    written_as: str
    """The system in the file that it comes from."""
    system: System
    """Without its scorers, which are in `layers`."""
    layers: list[Layer]
    point: dict[str, Any]
    """The value of each swept key."""


def swept_systems(experiment: Experiment) -> Iterator[Variant]:
    converted(experiment.defaults, System, "defaults")
    for name in experiment.systems:
        table, layers = _inherited(experiment, (name,))
        place = ("systems", name, "sweep")
        with at(*place):
            axes = dict(_axes(table.get("sweep", {}), ()))
            if math.prod(map(len, axes.values())) > _MOST_SWEPT:
                raise RerankError(f"This makes more than {_MOST_SWEPT:,} systems. Sweep fewer values.")
        for values in itertools.product(*axes.values()):
            changes: Table = {}
            point = {}
            for path, value in zip(axes, values, strict=True):
                changes = _merged(changes, _nested(path, value))
                point[".".join(path[1:] if path[0] in _SCORER_KEYS and path[1:] else path)] = value
            swept, own = _laid_over(table, changes, place)
            if ("scorers",) not in axes:
                own = [layer._replace(effect="changes") for layer in own]
            label = " ".join([name, *(f"{key}={value}" for key, value in point.items())])
            yield Variant(label, name, converted(swept, System, *place), layers + own, point)


def _inherited(experiment: Experiment, lineage: tuple[str, ...]) -> tuple[Table, list[Layer]]:
    """The last system of `lineage`, laid over its parent or the defaults. Parents are checked first."""
    name = lineage[-1]
    own = experiment.systems[name]
    parent = converted(own.get("extends"), str | None, "systems", name, "extends")
    with at("systems", name, "extends"):
        if parent is not None and parent not in experiment.systems:
            raise unknown_name("system", parent, experiment.systems)
        if parent in lineage:
            raise RerankError(f"{parent!r} comes to extend itself. Break the circle.")
    if parent is None:
        table, layers = _laid_over({}, experiment.defaults, ("defaults",))
    else:
        table, layers = _inherited(experiment, (*lineage, parent))
        table = {key: value for key, value in table.items() if key not in _NOT_INHERITED}
    if "model" in own:
        table = {key: value for key, value in table.items() if key not in ("ngram", "words")}
    table, more = _laid_over(table, own, ("systems", name))
    return table, layers + more


def _laid_over(under: Table, over: Table, place: tuple[str, ...]) -> tuple[Table, list[Layer]]:
    """The merged keys but for the scorers, and the scorers of `over`."""
    table = _merged(under, over)
    system = converted(table, System, *place)
    layers = [
        Layer(system.scorers, (*place, "scorers"), "extends" if "extends" in over else "replaces"),
        Layer(system.add_scorers, (*place, "add_scorers"), "adds"),
    ]
    rest = {key: value for key, value in table.items() if key not in _SCORER_KEYS}
    return rest, [layer for layer in layers if layer.choices]


def _merged(under: Table, over: Table) -> Table:
    both = [key for key in over if isinstance(over[key], dict) and isinstance(under.get(key), dict)]
    return under | over | {key: _merged(under[key], over[key]) for key in both}


def _axes(sweep: Mapping[str, Any], above: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], list[Any]]]:
    """Each swept path with its values. A dotted key means the same with quotes and without."""
    for key, values in sweep.items():
        path = (*above, *key.split("."))
        if isinstance(values, dict):
            yield from _axes(values, path)
        elif isinstance(values, list) and values:
            yield path, values
        else:
            raise RerankError(f"{'.'.join(path)} needs a list of values, such as [1, 2, 3].")


def _nested(path: tuple[str, ...], value: Any) -> Table:
    """The table that sets just this path. A scorer's bare number is its weight."""
    if len(path) == 2 and path[0] in _SCORER_KEYS and not isinstance(value, dict):
        path = (*path, "weight")
    return {path[0]: functools.reduce(lambda inner, key: {key: inner}, path[:0:-1], value)}
