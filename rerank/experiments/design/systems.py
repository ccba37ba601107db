"""Checking a system's names, and filling in what it leaves to its model or to the defaults."""

import dataclasses
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from rerank.contract.registry import NAME, Registry
from rerank.errors import RerankError, unknown_name
from rerank.experiments.design.checking import at, check_options, converted
from rerank.experiments.design.local_code import Definition, LocalCode
from rerank.experiments.design.schema import System
from rerank.experiments.design.scorers import ScorerStack
from rerank.experiments.design.variants import Layer, Variant
from rerank.model.manifest import DEFAULT_FILTERS, InputMode, Manifest
from rerank.pipeline.discovery import discover
from rerank.pipeline.models import model_folder, resolve_model
from rerank.text.language import language_for
from rerank.text.layout import open_layout
from rerank.training.recipe import Locator
from rerank.training.tuning import free_names

_OWN_LANGUAGE = "$LANGUAGE"
_INPUT_MODES: tuple[InputMode, ...] = ("keyboard", "keypad")


@dataclass(frozen=True)
class SweepPoint:
    system: str
    """As the file names it."""
    values: dict[str, Any]


@dataclass(frozen=True)
class CheckedSystem:
    settings: System
    model: Path | None
    manifest: Manifest
    """As that of the finished system, with the weights given, but without files."""
    added: list[str]
    """The scorers that `add_scorers` names."""
    untrained: list[str]
    """The scorers that the model has no files for."""
    unchanged: list[str]
    """Those that are as in the model."""
    sweep: SweepPoint | None

    def fitted(self, registry: Registry) -> list[str]:
        """The scorers whose weights `tune` fits."""
        free = free_names(self.manifest, registry)
        if self.settings.tune == "added":
            return [name for name in free if name in self.added]
        return free if self.settings.tune != "none" and len(free) > 1 else []

    def without(self, scorer: str, whole: str) -> "CheckedSystem":
        """An ablation, which is compared with the `whole` system."""
        weights = {
            mode: {name: weight for name, weight in given.items() if name != scorer}
            for mode, given in self.manifest.weights.items()
        }
        settings, manifest = replace(self.settings, baseline=whole), replace(self.manifest, weights=weights)
        return dataclasses.replace(self, settings=settings, manifest=manifest, sweep=None)


class SystemChecker:
    """Checks systems. `local` and `registry` grow as they name classes in local files."""

    def __init__(self, locate: Locator, hook_files: list[Path]) -> None:
        self._locate = locate
        self._manifests: dict[Path, Manifest] = {}
        self.local = LocalCode(hook_files)
        self.registry: Registry = discover(self.local.plugins())

    def check(self, variant: Variant, language: str) -> CheckedSystem:
        system, place = variant.system, ("systems", variant.written_as)
        with at(*place, "model"):
            model, base = self._base(system.model, language)
        layers = [self._resolved(layer, variant.layers) for layer in variant.layers]
        scorers = ScorerStack(base, layers, self.registry)
        if system.tune == "added" and not scorers.added:
            with at(*place, "tune"):
                raise RerankError('"added" fits the weights of add_scorers. Give some, or another tune.')
        for name, options in system.resources.items():
            with at(*place, "resources"):
                entry = self.registry.entry(name, "resource")
            check_options(entry.factory, options, (*place, "resources", name))
        for key, names in system.words.files().items() if system.words else ():
            with at(*place, "words", key):
                for name in names:
                    self._locate(name)
        filters = base.filters if system.filters is None else system.filters
        with at(*place, "filters"):
            for name in filters:
                self.registry.entry(name, "filter")
        with at(*place, "layout"):
            layout = self._layout(system.layout, language) if system.layout else base.layout
        manifest = replace(
            base,
            components=scorers.components,
            weights=scorers.weights,
            filters=filters,
            mix=system.mix or base.mix,
            candidates=system.candidates or base.candidates,
            layout=layout,
        )
        sweep = SweepPoint(variant.written_as, variant.point) if variant.point else None
        return CheckedSystem(
            system, model, manifest, scorers.added, scorers.untrained(), scorers.unchanged(), sweep
        )

    def definition(self, name: str) -> Definition:
        file, _, attribute = name.rpartition(":")
        if not file.endswith(".py"):
            raise RerankError(f"{name!r} names no class or function. Write it as file.py:name.")
        return Definition(self._locate(file).resolve(), attribute)

    def _base(self, name: str | None, language: str) -> tuple[Path | None, Manifest]:
        if name is None:
            weights = {mode: {"ngram": 1.0} for mode in _INPUT_MODES}
            return None, Manifest(language=language, weights=weights, filters=list(DEFAULT_FILTERS))
        code = language_for(language).code
        name = name.replace(_OWN_LANGUAGE, code)
        try:
            shipped = name in self.registry.named("model")
            folder = model_folder(name if shipped else self._locate(name), self.registry)
        except RerankError:
            if "/" in name:
                raise
            raise unknown_name("model or model folder", name, self.registry.named("model")) from None
        if folder not in self._manifests:
            self._manifests[folder] = resolve_model(folder, self.registry).manifest
        manifest = self._manifests[folder]
        if language_for(manifest.language).code != code:
            raise RerankError(
                f"The model is for {manifest.language!r}, and a corpus for {language!r}. Set the corpus's language."
            )
        return folder.resolve(), replace(manifest, components=dict(manifest.components))

    def _resolved(self, layer: Layer, layers: list[Layer]) -> Layer:
        """The layer with each `file.py:name` registered, and named by its kind."""
        choices = {}
        for name, choice in layer.choices.items():
            tables = [table for each in layers if isinstance(table := each.choices.get(name), dict)]
            choices[name] = self._choice(name, choice, frozenset().union(*tables), *layer.place)
        return layer._replace(choices=choices)

    def _choice(
        self, name: str, choice: float | dict[str, Any], options: frozenset[str], *place: str
    ) -> float | dict[str, Any]:
        place = (*place, name)
        if not NAME.fullmatch(name):
            with at(*place):
                raise RerankError(
                    'Use letters, digits, - and _ in a name, as in mine = {kind = "file.py:Class"}.'
                )
        if not isinstance(choice, dict):
            return choice
        converted(choice.get("weight", 1), float, *place, "weight")
        kind = converted(choice.get("kind", name), str, *place, "kind")
        if NAME.fullmatch(kind):
            return choice
        with at(*place, "kind"):
            return choice | {
                "kind": self._registered(dataclasses.replace(self.definition(kind), options=options))
            }

    def _registered(self, definition: Definition) -> str:
        if definition not in self.local.definitions:
            self.local.definitions.append(definition)
            self.registry = discover(self.local.plugins())
        return definition.kind

    def _layout(self, name: str, language: str) -> str | dict[str, str]:
        is_file = name.endswith(".toml")
        layout = open_layout(self._locate(name) if is_file else name, language_for(language))
        return layout.letters_by_key if is_file else name
