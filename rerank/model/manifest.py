"""manifest.json: what a model folder holds, and how its parts are combined."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from rerank.errors import RerankError
from rerank.text.language import TEXT_RULES

FORMAT = 3
"""What is written, and the newest read. 2 added compressed files and `<bad>`; 3, `text_rules` and `base`."""
DEFAULT_FILTERS = ("offensive",)
DEFAULT_CANDIDATES = 30

MixName = Literal["linear", "loglinear"]
InputMode = Literal["keyboard", "keypad"]
Weights = dict[str, float]
ScorerChoices = Mapping[str, float | Mapping[str, Any]]
"""For each name a weight, or a mapping of `weight`, `kind` and the plugin's options."""


class Component(Struct):
    """A plugin under a name of the configuration's choosing."""

    kind: str
    options: dict[str, Any] = {}


class FileRecord(Struct):
    size: int
    sha256: str
    crc32: int | None = None


class Base(Struct, omit_defaults=True):
    """The model that a folder extends, which has the files that the folder lacks."""

    name: str
    """A registered model's name, or a path from the extending folder."""
    sha256: str
    last_seen: str | None = None
    """The absolute path, for when the extending folder has moved alone."""


class Manifest(Struct, kw_only=True):
    rerank_format: int = 1
    base: Base | None = None
    language: str
    text_rules: Annotated[int, Meta(ge=1, le=TEXT_RULES)] = 1
    components: dict[str, Component] = {}
    needs: dict[str, str] = {}
    """For a kind, the file or module that registered it. It is shown to people, and never run."""
    weights: dict[InputMode, dict[str, float]]
    filters: list[str] = []
    mix: MixName = "loglinear"
    candidates: Annotated[int, Meta(ge=1)] = DEFAULT_CANDIDATES
    layout: str | dict[str, str] | None = None
    recipe: dict[str, Any] = {}
    source_weights: dict[str, float] = {}
    files: dict[str, FileRecord] = {}

    def __post_init__(self) -> None:
        if len(self.weights) != 2:
            raise ValueError("weights needs both keyboard and keypad")

    def component(self, name: str) -> Component:
        return self.components.get(name) or Component(name)

    def with_options(self, resources: Mapping[str, Mapping[str, Any]]) -> dict[str, Component]:
        """The named resources, with these options laid over their own."""
        return {
            name: Component(name, self.component(name).options | dict(more))
            for name, more in resources.items()
        }


def parse_scorers(
    choices: ScorerChoices, known: Mapping[str, Component], kept: Mapping[str, float] | None = None
) -> tuple[dict[str, Component], dict[str, float]]:
    """The `known` components and the `kept` weights, with the choices laid over them."""
    if not isinstance(choices, Mapping) or not choices:
        raise RerankError('scorers must give at least one name a weight, as in {"ngram": 1.0}.')
    components, weights = dict(known), dict(kept or {})
    for name, choice in choices.items():
        options: dict[str, Any] = dict(choice) if isinstance(choice, Mapping) else {"weight": choice}
        weight = options.pop("weight", weights.get(name, 1.0))
        if not isinstance(weight, Real) or not math.isfinite(weight):
            raise RerankError(f"The weight of {name!r} is {weight!r}. Give it a finite number.")
        kind = options.pop("kind", known[name].kind if name in known else name)
        inherited = known[name].options if name in known and known[name].kind == kind else {}
        components[name], weights[name] = Component(kind, inherited | options), float(weight)
    return components, weights
