"""A system's scorers: its model's, with each table that it has or inherits laid over them."""

import inspect
import warnings
from collections.abc import Iterable

from rerank.contract.registry import Entry, Registry
from rerank.errors import RerankError, RerankWarning
from rerank.experiments.design.checking import at, check_options, place_of
from rerank.experiments.design.variants import Layer
from rerank.model.manifest import Component, InputMode, Manifest, Weights, parse_scorers
from rerank.pipeline.intake import methods_of


class ScorerStack:
    """Applies layers as `rerank.load` applies its `scorers` and `add_scorers`, and checks each scorer."""

    def __init__(self, base: Manifest, layers: Iterable[Layer], registry: Registry) -> None:
        self.components = dict(base.components)
        self.weights: dict[InputMode, Weights] = dict(base.weights)
        self.added: list[str] = []
        """What `add_scorers` names."""
        self._base, self._registry = base, registry
        self._places: dict[str, tuple[str, ...]] = {}
        for layer in layers:
            with at(*layer.place):
                self._lay(layer)
            self._places |= dict.fromkeys(layer.choices, layer.place)
        for name in self.weights["keyboard"]:
            self._check(name, self.components.setdefault(name, Component(name)))

    def unchanged(self) -> list[str]:
        """The scorers that are just as the base model has them, but for their weights."""
        return [name for name, each in self._base.components.items() if self.components[name] == each]

    def untrained(self) -> list[str]:
        """The scorers that the base model was not trained with, under their own names or their kinds'."""
        had = self._base.components
        kinds = {name: self.components[name].kind for name in self.weights["keyboard"]}
        return [
            name
            for name, kind in kinds.items()
            if kind not in had and (name not in had or had[name].kind != kind)
        ]

    def _lay(self, layer: Layer) -> None:
        components, _ = parse_scorers(layer.choices, self.components)
        named = [self._entry(components[name].kind) for name in layer.choices]
        complete = any(proposes(entry) and not entry.fixed_weight for entry in named)
        if layer.effect == "replaces" or (layer.effect == "extends" and complete):
            if not complete and self._base.components:
                warnings.warn(
                    f"{place_of(*layer.place)} drops the model's other scorers, ngram among them. "
                    "To keep them, write add_scorers.",
                    RerankWarning,
                    stacklevel=2,
                )
            self._replace(layer)
            return
        self.components = components
        for mode, kept in self.weights.items():
            self.weights[mode] = parse_scorers(layer.choices, components, kept)[1]
        if layer.effect == "adds":
            self.added += [name for name in layer.choices if name not in self.added]

    def _replace(self, layer: Layer) -> None:
        """Start again from the layer. What `add_scorers` gave stays, since that is another key."""
        known = self._base.components | {name: self.components[name] for name in self.added}
        self.components, given = parse_scorers(layer.choices, known)
        for mode, earlier in self.weights.items():
            self.weights[mode] = given | {name: earlier[name] for name in self.added if name not in given}

    def _entry(self, kind: str) -> Entry:
        try:
            return self._registry.entry(kind, "scorer", "generator")
        except RerankError:
            if not (origin := self._base.needs.get(kind)):
                raise
        raise RerankError(f"The model needs the plugin {kind!r}, from {origin}. Add its file to plugins.")

    def _check(self, name: str, component: Component) -> None:
        place = self._places.get(name, ())
        with at(*place):
            entry = self._entry(component.kind)
        check_options(entry.factory, component.options, (*place, name), ("weight", "kind"))


def may_train(entry: Entry) -> bool:
    """What a function makes, or what a class asks the host for, cannot be known beforehand."""
    factory = entry.factory
    plain = inspect.isclass(factory) and "host" not in inspect.signature(factory).parameters
    return entry.name != "ngram" and bool(methods_of(factory).train or not plain)


def proposes(entry: Entry) -> bool:
    return entry.role == "generator" or bool(methods_of(entry.factory).generate)
