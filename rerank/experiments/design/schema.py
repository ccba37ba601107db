"""The keys of an experiment file. docs/guides/experiments.md explains each."""

import unicodedata
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from rerank.evaluation.typist import ModeName
from rerank.model.manifest import MixName
from rerank.training.recipe import Ngrams, Words

Count = Annotated[int, Meta(ge=1, le=10**12)]
Paths = str | list[str]
Choices = dict[str, float | dict[str, Any]]


class Limits(Struct, forbid_unknown_fields=True):
    """The most words that each part of a corpus may have."""

    train: Count | None = None
    dev: Count | None = None
    test: Count | None = None


class Corpus(Struct, forbid_unknown_fields=True):
    language: str = "en"
    files: Paths = []
    folds: Annotated[int, Meta(ge=2, le=100)] | None = None
    lines: Count | None = None
    hold_out: Annotated[float, Meta(ge=0, le=0.5)] | None = None
    train: Paths = []
    dev: Paths = []
    test: Paths = []
    words: Limits | None = None
    encoding: str | None = None
    wrapped: bool | None = None
    conversation: bool = False
    agreement: str | None = None

    def __post_init__(self) -> None:
        if self.files and (self.train or self.dev or self.test):
            raise ValueError("give either files, which are split, or train, dev and test")
        if not self.files and (self.folds or not self.test):
            raise ValueError("give files to split, or else test, and no folds")
        if not self.files and (self.lines or self.hold_out is not None):
            raise ValueError("lines and hold_out are for files, which are split")

    def has_dev(self) -> bool:
        return bool(self.dev or (self.files and self.hold_out != 0))

    def paths(self) -> dict[str, list[str]]:
        """The names under each key that has any."""
        given = {"files": self.files, "train": self.train, "dev": self.dev, "test": self.test}
        return {key: [names] if isinstance(names, str) else names for key, names in given.items() if names}


class Mode(Struct, forbid_unknown_fields=True):
    k: Annotated[int, Meta(ge=1, le=1000)] | None = None
    words: Count | None = None
    bonus: Annotated[float, Meta(ge=0, le=1e6)] | None = None


class System(Struct, forbid_unknown_fields=True):
    """What is left as None is as the `model` has it, or as a recipe would."""

    model: str | None = None
    ngram: Ngrams | None = None
    words: Words | None = None
    scorers: Annotated[Choices, Meta(min_length=1)] | None = None
    add_scorers: Choices = {}
    resources: dict[str, dict[str, Any]] = {}
    filters: list[str] | None = None
    mix: MixName | None = None
    candidates: Annotated[int, Meta(ge=1, le=10**6)] | None = None
    layout: str | None = None
    tune: Literal["none", "added", "learned", "grid"] = "none"
    grid_steps: Annotated[int, Meta(ge=1, le=1000)] = 10
    completions_after: Annotated[int, Meta(ge=0)] = 0
    baseline: str | None = None
    extends: str | None = None
    sweep: dict[str, Any] = {}
    ablate: bool = False

    def __post_init__(self) -> None:
        if self.model and (self.ngram or self.words):
            raise ValueError("a model is trained already, so give either model, or ngram and words")


class Experiment(Struct, forbid_unknown_fields=True):
    corpora: Annotated[dict[str, Corpus], Meta(min_length=1)]
    systems: Annotated[dict[str, dict[str, Any]], Meta(min_length=1)]
    """As written. Each is a `System` once it has what it inherits."""
    defaults: dict[str, Any] = {}
    title: str | None = None
    baseline: str | None = None
    modes: list[ModeName] | dict[ModeName, Mode] = []
    metrics: list[str] = []
    plugins: list[str] = []
    tables: dict[str, dict[str, Any]] = {}
    seed: Annotated[int, Meta(ge=0)] = 0
    resamples: Annotated[int, Meta(ge=100, le=10**6)] = 1000

    def __post_init__(self) -> None:
        """A system's name is the same however its accents were typed."""
        self.systems = {_composed(name): table for name, table in self.systems.items()}
        self.baseline = self.baseline and _composed(self.baseline)
        for table in (self.defaults, *self.systems.values()):
            for key in ("baseline", "extends"):
                if isinstance(table.get(key), str):
                    table[key] = _composed(table[key])


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)
