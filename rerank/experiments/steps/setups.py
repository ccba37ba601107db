"""Putting a system together from its trained parts."""

import dataclasses
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import msgspec

from rerank.contract.registry import COMPONENT_ROLES, Registry
from rerank.experiments.steps import exact_length
from rerank.experiments.steps.cache import StepCache
from rerank.experiments.steps.extending import Extending, ReadyModel
from rerank.experiments.steps.training import Counting, Training
from rerank.model.folder import owner_of, writing_model
from rerank.model.manifest import Component, InputMode, Manifest, MixName, Weights
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.discovery import discover
from rerank.pipeline.host import ModelHost
from rerank.pipeline.models import Model, resolve_model
from rerank.training.size import drop_unread


@dataclass(frozen=True)
class Scorer:
    component: Component
    generates: bool
    fingerprint: list[str]
    """Of its code, and of the files that it may read."""
    training: Training | Extending | None = None
    as_in_model: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Setup:
    """All of a system but its weights."""

    cache: StepCache
    base: Counting | ReadyModel
    scorers: dict[str, Scorer]
    resources: dict[str, dict[str, Any]]
    filters: dict[str, str]
    """Each with the fingerprint of its code."""
    mix: MixName
    candidates: int
    layout: str | dict[str, str] | None

    def only(self, names: Iterable[str]) -> "Setup":
        return dataclasses.replace(self, scorers={name: self.scorers[name] for name in names})

    @contextmanager
    def assembly(self, weights: Mapping[InputMode, Weights] | None = None) -> Iterator[Assembly]:
        registry = self._registry()
        base = resolve_model(self.base.model, registry)
        with self.cache.scratch() as scratch:
            self._gather(Path(scratch), base)
            yield Assembly(ModelHost(Path(scratch), self._manifest(base.manifest, weights or {}), registry))

    def save(self, destination: Path, weights: Mapping[InputMode, Weights]) -> None:
        """Write a model folder that stands alone, with just the files that the system reads."""
        registry = self._registry()
        base = resolve_model(self.base.model, registry)
        manifest = self._manifest(base.manifest, weights)
        manifest.needs = base.manifest.needs | {
            kind: file.name for kind, file in self.local_files(registry).items()
        }
        with writing_model(destination, manifest) as folder:
            self._gather(folder, base)
            drop_unread(folder, manifest, registry)

    def local_files(self, registry: Registry) -> dict[str, Path]:
        """The file of each scorer or filter that no installed package has, by kind."""
        kinds = [*(scorer.component.kind for scorer in self.scorers.values()), *self.filters]
        origins = {kind: registry.entry(kind, *COMPONENT_ROLES).origin for kind in kinds}
        return {kind: Path(origin) for kind, origin in origins.items() if origin.endswith(".py")}

    def _manifest(self, base: Manifest, weights: Mapping[InputMode, Weights]) -> Manifest:
        scorers = {name: scorer.component for name, scorer in self.scorers.items()}
        return msgspec.structs.replace(
            base,
            base=None,
            recipe=base.recipe | self._recipe(weights.get("keyboard", {})),
            components=base.components | scorers | base.with_options(self.resources),
            weights=base.weights | dict(weights),
            filters=list(self.filters),
            mix=self.mix,
            candidates=self.candidates,
            layout=self.layout,
        )

    def _recipe(self, weights: Weights) -> dict[str, Any]:
        """The keys that the system adds to the recipe of its n-gram."""
        scorers = {
            name: {"kind": each.component.kind, "weight": weights.get(name, 1.0), **each.component.options}
            for name, each in self.scorers.items()
        }
        chosen = {
            "scorers": scorers,
            "filters": list(self.filters),
            "mix": self.mix,
            "candidates": self.candidates,
        }
        return chosen | {
            key: value for key, value in (("resources", self.resources), ("layout", self.layout)) if value
        }

    def _gather(self, folder: Path, base: Model) -> None:
        retrained = {name for name, scorer in self.scorers.items() if scorer.training}
        files = {name: path for name, path in base.files.items() if owner_of(name) not in retrained}
        for name, scorer in self.scorers.items():
            files |= scorer.training.files(name) if scorer.training else {}
        for name, path in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if path.is_dir() else shutil.copyfile)(path, folder / name)

    def _registry(self) -> Registry:
        return discover([*self.cache.local.plugins(), exact_length])
