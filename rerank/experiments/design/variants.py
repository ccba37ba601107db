"""Spelling out the systems that inheritance, sweeps and ablations stand for."""

import copy
import itertools
import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from rerank.errors import RerankError, unknown_name
from rerank.experiments.design.checking import at, converted
from rerank.experiments.design.schema import Experiment, System

Table = dict[str, Any]

_NOT_INHERITED = ("extends", "sweep", "ablate")
_MOST_SWEPT = 1000


class Variant(NamedTuple):
    name: str
    written_as: str
    """The system in the file that it comes from."""
    system: System


def swept_systems(experiment: Experiment) -> Iterator[Variant]:
    converted(experiment.defaults, System, "defaults")
    for name in experiment.systems:
        table = _inherited(experiment, (name,))
        with at("systems", name, "sweep"):
            axes = dict(_axes(table.get("sweep", {}), ()))
            if math.prod(map(len, axes.values())) > _MOST_SWEPT:
                raise RerankError(f"This makes more than {_MOST_SWEPT:,} systems. Sweep fewer values.")
        for values in itertools.product(*axes.values()):
            point, labels = copy.deepcopy(table), [name]
            for path, value in zip(axes, values, strict=True):
                _assign(point, path, value)
                labels.append(f"{'.'.join(path).removeprefix('scorers.')}={value}")
            yield Variant(" ".join(labels), name, converted(point, System, "systems", name, "sweep"))


def _inherited(experiment: Experiment, lineage: tuple[str, ...]) -> Table:
    """The last system of `lineage`, laid over its parent or the defaults. Parents are checked first."""
    name = lineage[-1]
    own = experiment.systems[name]
    parent = converted(own.get("extends"), str | None, "systems", name, "extends")
    with at("systems", name, "extends"):
        if parent is not None and parent not in experiment.systems:
            raise unknown_name("system", parent, experiment.systems)
        if parent in lineage:
            raise RerankError(f"{parent!r} comes to extend itself. Break the circle.")
    table = experiment.defaults
    if parent is not None:
        table = _inherited(experiment, (*lineage, parent))
        table = {key: value for key, value in table.items() if key not in _NOT_INHERITED}
    if "model" in own:
        table = {key: value for key, value in table.items() if key not in ("ngram", "words")}
    # Scorers are replaced as a whole, or none could be dropped.
    table = _merged(table, own) | {key: own[key] for key in ("scorers",) if key in own}
    converted(table, System, "systems", name)
    return table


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


def _assign(table: Table, path: tuple[str, ...], value: object) -> None:
    if len(path) == 2 and path[0] == "scorers" and not isinstance(value, dict):
        path = (*path, "weight")
    for key in path[:-1]:
        inner = table.setdefault(key, {})
        table[key] = inner if isinstance(inner, dict) else {"weight": inner}
        table = table[key]
    table[path[-1]] = copy.deepcopy(value)
