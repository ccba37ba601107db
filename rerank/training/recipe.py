"""What to train, and from which text. docs/guides/training.md explains each key."""

import os
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta, Struct, field

from rerank.errors import RerankError
from rerank.model.manifest import DEFAULT_CANDIDATES, DEFAULT_FILTERS, MixName
from rerank.pipeline.discovery import discover
from rerank.text.reader import STANDARD_INPUT
from rerank.text.toml_file import read_toml
from rerank.training.presets import spelled_out
from rerank.training.tuning import MOST_WORDS

DATA_PREFIX = "$DATA/"
_SETTLED_BY_BASE = ("language", "dev", "words", "ngram", "mix", "layout", "max_size")

Positive = Annotated[float, Meta(gt=0, le=1e9)]
SmoothingName = Literal["kneser-ney", "stupid-backoff", "laplace"]


class Source(Struct, forbid_unknown_fields=True, omit_defaults=True):
    files: Annotated[list[str], Meta(min_length=1)]
    weight: Positive | None = None
    hold_out: Annotated[float, Meta(ge=0, le=0.5)] = 0.0
    max_skew: Annotated[float, Meta(ge=1)] | None = None
    unedited: bool = False
    jargon: bool = False
    encoding: str | None = None
    wrapped: bool | None = None
    treebank: bool = False
    verbatim: bool = False


class Words(Struct, forbid_unknown_fields=True, omit_defaults=True):
    limit: Annotated[int, Meta(ge=1)] = 200_000
    min_count: Annotated[int, Meta(ge=1)] = 1
    min_sources: Annotated[int, Meta(ge=1)] = 1
    lists: list[str] = []
    encoding: str | None = None
    dictionaries: list[str] = []
    keep: list[str] = []
    keep_lists: list[str] = []
    drop: list[str] = []
    corrections: dict[str, str] = {}

    def files(self) -> dict[str, list[str]]:
        """The keys that name files."""
        return {"lists": self.lists, "dictionaries": self.dictionaries, "keep_lists": self.keep_lists}


class Ngrams(Struct, forbid_unknown_fields=True, omit_defaults=True):
    order: Annotated[int, Meta(ge=1, le=5)] = 4
    smoothing: SmoothingName = "kneser-ney"
    order_weights: list[Positive] | None = None
    megabytes: Annotated[float, Meta(gt=0, le=4000)] = 32.0
    bits: Annotated[int, Meta(ge=4, le=16)] = 16
    decimals: Annotated[int, Meta(ge=1, le=3)] | None = None
    pruning: Literal["per-byte", "importance"] = "per-byte"
    budgets: list[Annotated[int, Meta(ge=0)]] = []
    tag_bad: bool = False
    ready: Annotated[int, Meta(ge=0, le=1000)] = 0
    compress: list[Literal["vocabulary", "table"]] = []

    def __post_init__(self) -> None:
        if self.order_weights and (self.smoothing != "laplace" or len(self.order_weights) != self.order):
            raise ValueError("order_weights is for laplace smoothing, and needs one weight for each order")
        if self.pruning == "importance" and self.smoothing == "laplace":
            raise ValueError("importance pruning needs a smoothing that backs off, which laplace does not")


class Tuning(Struct, forbid_unknown_fields=True, omit_defaults=True):
    method: Literal["learned", "grid", "none"] = "learned"
    files: list[str] = []
    fixed: list[str] | None = None
    words: Annotated[int, Meta(ge=1)] = MOST_WORDS


class Recipe(Struct, forbid_unknown_fields=True, omit_defaults=True):
    sources: Annotated[dict[str, Source], Meta(min_length=1)]
    language: str = "en"
    dev: Source | None = None
    words: Words = field(default_factory=Words)
    ngram: Ngrams = field(default_factory=Ngrams)
    scorers: dict[str, float | dict[str, Any]] = field(default_factory=lambda: dict(discover().defaults()))
    resources: dict[str, dict[str, Any]] = {}
    tuning: Tuning = field(default_factory=Tuning)
    filters: list[str] | dict[str, dict[str, Any]] = field(default_factory=lambda: list(DEFAULT_FILTERS))
    mix: MixName = "loglinear"
    candidates: Annotated[int, Meta(ge=1)] = DEFAULT_CANDIDATES
    layout: str | dict[str, str] | None = None
    max_size: Annotated[int, Meta(ge=1, le=10**12)] | None = None
    base: str | None = None

    def __post_init__(self) -> None:
        if len({source.weight is None for source in self.sources.values()}) > 1:
            raise ValueError("give a weight to every source, or to none")
        if self.base and (settled := [key for key in _SETTLED_BY_BASE if self.as_content().get(key)]):
            raise ValueError(f"the base has settled {', '.join(settled)}, so leave that out")

    def as_content(self) -> dict[str, Any]:
        """The recipe as a TOML file would have it."""
        content: dict[str, Any] = msgspec.to_builtins(self)
        return content


def parse_recipe(content: dict[str, Any], origin: str) -> Recipe:
    try:
        return msgspec.convert(content, Recipe)
    except msgspec.ValidationError as error:
        raise RerankError(f"{origin}: {error}. See docs/guides/training.md.".replace("$.", "")) from error


def read_recipe(path: Path) -> Recipe:
    return parse_recipe(spelled_out(read_toml(path)), str(path))


class Locator:
    """Finds the files that a recipe names: beside the recipe, or under the data folder."""

    def __init__(self, base: Path | None = None, data: Path | None = None) -> None:
        self._base = base or Path()
        self._data = data or os.environ.get("RERANK_DATA")

    def absolute(self) -> "Locator":
        """The same with absolute paths, for a worker whose working folder is another."""
        return Locator(self._base.resolve(), Path(self._data).resolve() if self._data else None)

    def __call__(self, name: str) -> Path:
        if name == STANDARD_INPUT:
            return Path(name)
        if not name.startswith(DATA_PREFIX):
            path = self._base / name
        elif self._data:
            path = Path(self._data, name.removeprefix(DATA_PREFIX))
        else:
            raise RerankError(f"{name} is in the data folder. Pass --data DIR, or set RERANK_DATA.")
        if not path.exists():
            raise RerankError(f"Cannot read {path}: there is no such file or folder. Check the path.")
        return path
