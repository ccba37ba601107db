"""Counting a corpus, and training scorers on it."""

import shutil
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import msgspec

from rerank.errors import RerankError, RerankWarning
from rerank.experiments.steps.cache import Result, Step
from rerank.experiments.steps.splits import Text
from rerank.model.folder import MANIFEST_FILE, NGRAM_FILE, VOCABULARY_FILE, open_model
from rerank.model.manifest import Component
from rerank.training.recipe import Locator, Ngrams, Recipe, Source, Tuning, Words
from rerank.training.trainer import train


@dataclass(frozen=True)
class Counting(Step):
    """A model with just the vocabulary and the n-gram."""

    text: Text
    language: str
    words: Words
    ngram: Ngrams
    list_hashes: list[str]
    label = "Counting n-grams"
    spreads_itself = True

    @property
    def model(self) -> Path:
        return self.folder / "model"

    def recipe(self, text: str, **more: Any) -> Recipe:
        sources = {"text": Source([text], encoding="utf-8", wrapped=False)}
        located = {
            key: [str(self.cache.locate(name)) for name in names] for key, names in self.words.files().items()
        }
        words = msgspec.structs.replace(self.words, **located)
        recipe = Recipe(sources, self.language, words=words, ngram=self.ngram, scorers={"ngram": 1.0})
        return msgspec.structs.replace(recipe, tuning=Tuning("none"), **more)

    def make(self, folder: Path, jobs: int | None) -> Result:
        train(self.recipe(self.text.path.name), folder / "model", Locator(self.text.path.parent), jobs=jobs)
        return {}, {}


@dataclass(frozen=True)
class Parsing(Step):
    """The parser of a treebank, which every scorer, text and fold can share."""

    name: str
    language: str
    options: dict[str, Any]
    fingerprint: list[str]
    label = "Training parsers"

    @property
    def file(self) -> Path:
        return next((self.folder / "model").glob(f"{self.name}.*"))

    def make(self, folder: Path, jobs: int | None) -> Result:
        """Train the parser in a model of one word, since resources are trained only as part of a model."""
        (text := folder / "text.txt").write_text("word")
        sources, resources = {"text": Source([str(text)])}, {self.name: self.options}
        recipe = Recipe(sources, self.language, scorers={"ngram": 1.0}, resources=resources)
        train(recipe, folder / "model", self.cache.locate, jobs=jobs)
        return {}, {}


@dataclass(frozen=True)
class Training(Step):
    """One scorer's files. Those of one batch are trained together, so the text is annotated once for all."""

    counting: Counting
    resources: dict[str, dict[str, Any]]
    component: Component
    fingerprint: list[str]
    parsing: Parsing | None
    label = "Training scorers"
    spreads_itself = True

    @property
    def batch(self) -> str:
        return f"{self.counting.key} {self.resources}"

    @property
    def _name(self) -> str:
        """What it is trained as, since a batch may hold one kind with several sets of options."""
        return f"{self.component.kind}-{self.key[:8]}"

    def files(self, name: str) -> dict[str, Path]:
        """What a model needs to use this scorer as `name`, by file name; and perhaps more."""
        return {path.name.replace(self._name, name): path for path in (self.folder / "files").iterdir()}

    @classmethod
    def make_together(cls, steps: Sequence[Self], folders: Sequence[Path], jobs: int | None) -> list[Result]:
        with steps[0].cache.scratch() as scratch:
            model = Path(scratch, "model")
            _train(steps, model, jobs)
            for step, folder in zip(steps, folders, strict=True):
                others = [f"{other._name}*" for other in steps if other is not step]
                unwanted = shutil.ignore_patterns(MANIFEST_FILE, NGRAM_FILE, VOCABULARY_FILE, *others)
                shutil.copytree(model, folder / "files", ignore=unwanted)
        return [({}, {}) for _ in steps]


def _train(steps: Sequence[Training], model: Path, jobs: int | None) -> None:
    cache, counting = steps[0].cache, steps[0].counting
    scorers = {step._name: {"kind": step.component.kind, **step.component.options} for step in steps}
    resources = dict(steps[0].resources)
    if parsing := steps[0].parsing:
        resources[parsing.name] = resources[parsing.name] | {"file": str(parsing.file)}
    recipe = counting.recipe(str(counting.text.path), scorers={"ngram": 1.0, **scorers}, resources=resources)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RerankWarning)
        train(recipe, model, cache.locate, cache.local.plugins(), jobs, counting.model / NGRAM_FILE)
    if scorers.keys() - open_model(model).components.keys():
        reasons = " ".join(str(each.message) for each in caught if each.category is RerankWarning)
        raise RerankError(
            f"A scorer cannot be trained. {reasons} In an experiment, options go under a system's resources."
        )
    for each in caught:
        warnings.warn(each.message, stacklevel=2)
