"""Refitting a baseline, so that the gain from new weights is not credited to a new scorer."""

import dataclasses
from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from rerank.contract.registry import Registry
from rerank.experiments.design.systems import CheckedSystem
from rerank.training.tuning import free_names

_FITS_ALL = {"learned": "refitted", "grid": "refitted on the grid"}


def with_refitted_baselines(
    systems: Mapping[str, CheckedSystem], default: str, registry: Registry
) -> Iterator[tuple[str, CheckedSystem]]:
    """The systems by name. One that needs its baseline refitted is compared with a twin, which comes before it."""
    twins: dict[tuple[str, str, int], str] = {}
    for name, system in systems.items():
        own, baseline = system.settings, system.settings.baseline or default
        if not _refits_too(system, systems[baseline], registry):
            yield name, system
            continue
        fitting = (baseline, own.tune, own.grid_steps)
        if fitting not in twins:
            twin = f"{baseline} {_FITS_ALL[own.tune]}"
            twins[fitting] = f"{twin} of {own.grid_steps}" if twin in twins.values() else twin
            settings = replace(
                systems[baseline].settings, tune=own.tune, grid_steps=own.grid_steps, baseline=baseline
            )
            yield twins[fitting], dataclasses.replace(systems[baseline], settings=settings, sweep=None)
        yield name, dataclasses.replace(system, settings=replace(own, baseline=twins[fitting]))


def _refits_too(system: CheckedSystem, baseline: CheckedSystem, registry: Registry) -> bool:
    """Whether the system has a scorer that is new, and also refits weights that the baseline leaves as given."""
    if system.settings.tune not in _FITS_ALL or baseline.settings.tune in _FITS_ALL:
        return False
    own, theirs = system.manifest, baseline.manifest
    has_new = any(
        name not in theirs.weights["keyboard"] or own.component(name) != theirs.component(name)
        for name in own.weights["keyboard"]
    )
    shared = set(free_names(own, registry)) & set(free_names(theirs, registry))
    return has_new and len(shared) > 1 and system.model == baseline.model
