"""Putting a system together from its trained parts."""

import dataclasses
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from rerank.contract.registry import Registry
from rerank.experiments.steps import exact_length
from rerank.experiments.steps.cache import StepCache
from rerank.experiments.steps.training import Counting, ReadyModel, Training
from rerank.model.folder import open_model, writing_model
from rerank.model.manifest import Component, InputMode, Manifest, MixName, Weights
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.discovery import discover
from rerank.pipeline.host import ModelHost
from rerank.training.size import drop_unread


@dataclass(frozen=True)
class Scorer:
    component: Component
    generates: bool
    fingerprint: list[str]
    """Of its code, and of the files that it may read."""
    training: Training | None = None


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
        with self.cache.scratch() as scratch:
            manifest = self._manifest(weights or {})
            self._gather(Path(scratch), manifest)
            yield Assembly(ModelHost(Path(scratch), manifest, self._registry()))

    def save(self, destination: Path, weights: Mapping[InputMode, Weights]) -> None:
        """Write a model folder with just the files that the system reads."""
        manifest = self._manifest(weights)
        with writing_model(destination, manifest) as folder:
            self._gather(folder, manifest)
            drop_unread(folder, manifest, self._registry())

    def _manifest(self, weights: Mapping[InputMode, Weights]) -> Manifest:
        base = open_model(self.base.model)
        components = base.components | {name: scorer.component for name, scorer in self.scorers.items()}
        for name, options in self.resources.items():
            components[name] = Component(name, components.get(name, Component(name)).options | options)
        return msgspec.structs.replace(
            base,
            recipe=base.recipe | self._recipe(weights.get("keyboard", {})),
            components=components,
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

    def _gather(self, folder: Path, manifest: Manifest) -> None:
        files = {name: self.base.model / name for name in manifest.files}
        for name, scorer in self.scorers.items():
            files |= scorer.training.files(name) if scorer.training else {}
        for name, path in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if path.is_dir() else shutil.copyfile)(path, folder / name)

    def _registry(self) -> Registry:
        return discover([*self.cache.local.plugins(), exact_length])
