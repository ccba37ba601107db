"""Training a scorer onto a ready model."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rerank.experiments.steps.cache import Result, Step
from rerank.experiments.steps.splits import Text
from rerank.model.manifest import Component
from rerank.pipeline.discovery import discover
from rerank.pipeline.models import resolve_model
from rerank.training.extending import extension_of, train_onto
from rerank.training.recipe import Source


@dataclass(frozen=True)
class ReadyModel:
    model: Path = field(compare=False)
    manifest_sha256: str


@dataclass(frozen=True)
class Extending(Step):
    """The files of one scorer that the model lacks, trained as `rerank fit` trains it."""

    base: ReadyModel
    text: Text
    resources: dict[str, dict[str, Any]]
    name: str
    component: Component
    fingerprint: list[str]
    label = "Training scorers onto models"
    spreads_itself = True

    def files(self, name: str) -> dict[str, Path]:
        """What the model needs besides its own files. The scorer was trained as `name`."""
        return {path.name: path for path in (self.folder / "files").iterdir()}

    def make(self, folder: Path, jobs: int | None) -> Result:
        registry = discover(self.cache.local.plugins())
        (files := folder / "files").mkdir()
        manifest = extension_of(resolve_model(self.base.model, registry), files, registry)
        manifest.components |= {self.name: self.component} | manifest.with_options(self.resources)
        source = Source([str(self.text.path)], encoding="utf-8", wrapped=False)
        train_onto(files, manifest, [self.name], [source], registry, self.cache.locate, jobs)
        return {}, {}
