"""Putting a system together from its trained parts."""

import dataclasses
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from rerank.experiments.steps import exact_length
from rerank.experiments.steps.cache import Workshop
from rerank.experiments.steps.training import Counting, ReadyModel, Training
from rerank.model.folder import VOCABULARY_FILE, open_model, seal, writing_model
from rerank.model.manifest import Component, InputMode, Manifest, MixName
from rerank.pipeline.host import Host
from rerank.pipeline.loading import load
from rerank.pipeline.predictor import Predictor
from rerank.pipeline.registry import discover
from rerank.text.language import language_for
from rerank.text.vocabulary import Vocabulary
from rerank.training.size import WatchedHost

Weights = dict[str, float]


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

    workshop: Workshop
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
    def host(self) -> Iterator[Host]:
        with self.workshop.scratch() as scratch:
            manifest = self._manifest({})
            self._gather(Path(scratch), manifest)
            yield self._host(Host, Path(scratch), manifest)

    @contextmanager
    def predictor(self, weights: Weights, *plugins: object) -> Iterator[Predictor]:
        with self.workshop.scratch() as scratch:
            manifest = self._manifest({})
            self._gather(Path(scratch), manifest)
            seal(Path(scratch), manifest)
            yield load(scratch, scorers=weights, plugins=[*self._plugins(), *plugins], strict=True)

    def save(self, destination: Path, weights: Mapping[InputMode, Weights]) -> None:
        """A model folder with just the files that the system reads."""
        manifest = self._manifest(weights)
        with writing_model(destination, manifest) as folder:
            self._gather(folder, manifest)
            host = self._host(WatchedHost, folder, manifest)
            for name in ["ngram", *self.scorers, *self.filters]:
                host.component(name)
            unused = {*manifest.components, *discover(self._plugins()).named("resource")} - host.asked
            for path in folder.iterdir():
                if path.name.partition(".")[0] in unused and path.name != VOCABULARY_FILE and path.is_file():
                    path.unlink()
            manifest.components = {
                name: component for name, component in manifest.components.items() if name not in unused
            }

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

    def _host(self, kind: type[Host], folder: Path, manifest: Manifest) -> Any:
        vocabulary = Vocabulary.load(folder / VOCABULARY_FILE, language_for(manifest.language))
        return kind(folder, manifest, vocabulary, discover(self._plugins()))

    def _plugins(self) -> list[object]:
        return [*self.workshop.local.plugins(), exact_length]
