"""From a checked system to the steps that measure it."""

import dataclasses
import functools
from pathlib import Path
from typing import Any

from rerank.contract.registry import Entry
from rerank.evaluation.typist import DEFAULT_K, ModeName, Typist
from rerank.experiments.design.reading import Design
from rerank.experiments.design.scorers import may_train, proposes
from rerank.experiments.design.systems import CheckedSystem
from rerank.experiments.steps import exact_length, fingerprints
from rerank.experiments.steps.cache import StepCache
from rerank.experiments.steps.cells import Cell, Fitting, Scored, Weighting
from rerank.experiments.steps.extending import Extending, ReadyModel
from rerank.experiments.steps.probes import Perplexity, Table
from rerank.experiments.steps.setups import Scorer, Setup
from rerank.experiments.steps.splits import Text
from rerank.experiments.steps.training import Counting, Parsing, Training
from rerank.model.folder import MANIFEST_FILE
from rerank.model.manifest import Component, InputMode
from rerank.text.language import language_for
from rerank.training.one_weight import DEV_WORDS
from rerank.training.recipe import Ngrams, Words
from rerank.training.tuning import MOST_WORDS

DEFAULT_BONUS = 1000.0
DEFAULT_PERPLEXITY_WORDS = 500


class Planner:
    """What the plans of one run have in common."""

    def __init__(self, design: Design, cache: StepCache) -> None:
        self.design = design
        self.cache = cache
        self._code = functools.cache(fingerprints.of_code)

    def fingerprint(self, entry: Entry) -> str:
        return self._code(fingerprints.home_of(entry))

    def files_named(self, options: dict[str, Any]) -> list[str]:
        return fingerprints.of_files_named(options, self.design.locate)

    @functools.cached_property
    def resource_code(self) -> list[str]:
        return sorted(set(map(self.fingerprint, self.design.registry.named("resource").values())))

    @functools.cached_property
    def shipped(self) -> dict[str, str]:
        """The hash of each shipped model, from which training may take a parser."""
        folders = {
            name: Path(str(entry.target)) for name, entry in self.design.registry.named("model").items()
        }
        manifests = {name: folder / MANIFEST_FILE for name, folder in folders.items()}
        return {name: fingerprints.of_path(path) for name, path in manifests.items() if path.exists()}

    def parsing(self, language: str, resources: dict[str, dict[str, Any]]) -> Parsing | None:
        """The step that trains the parser, if it learns from a treebank alone: Stanza annotates the text."""
        options = resources.get(name := self.design.registry.parser(), {})
        if not options.get("treebank") or "stanza" in options:
            return None
        code = self.fingerprint(self.design.registry.entry(name, "resource"))
        return Parsing(self.cache, name, language, options, [code, *self.files_named(options)])

    def tables(self) -> dict[str, Table]:
        return {
            name: Table(
                self.cache,
                function,
                options,
                [
                    function.name,
                    self._code(function.file),
                    *self.files_named(options),
                    *self.shipped.values(),
                ],
            )
            for name, (function, options) in self.design.tables.items()
        }


class Plan:
    """One system on one fold of a corpus."""

    def __init__(self, planner: Planner, system: CheckedSystem, texts: dict[str, Text]) -> None:
        self._planner, self._system, self._texts = planner, system, texts
        self._cache, self._modes = planner.cache, planner.design.modes
        manifest, settings, registry = system.manifest, system.settings, planner.design.registry
        self._base: Counting | ReadyModel = (
            ReadyModel(system.model, fingerprints.of_path(system.model / MANIFEST_FILE))
            if system.model
            else Counting(
                self._cache,
                texts["train"],
                manifest.language,
                settings.words or Words(),
                settings.ngram or Ngrams(),
                planner.files_named((settings.words or Words()).files()),
            )
        )
        scorers = {
            name: self._scorer(name, manifest.components[name]) for name in manifest.weights["keyboard"]
        }
        if not any(scorer.generates for scorer in scorers.values()):
            scorers = {"ngram": self._scorer("ngram", Component("ngram")), **scorers}
        filters = {name: planner.fingerprint(registry.entry(name, "filter")) for name in manifest.filters}
        self.setup = Setup(
            self._cache,
            self._base,
            scorers,
            settings.resources,
            filters,
            manifest.mix,
            manifest.candidates,
            manifest.layout,
        )

    def test_text(self, mode: ModeName) -> Text:
        most = self._modes[mode].words or (DEFAULT_PERPLEXITY_WORDS if mode == "vocabulary" else None)
        return dataclasses.replace(self._texts["test"], most_words=most)

    def weighting(self, mode: InputMode) -> Weighting:
        """The weights, given or to be fitted. A scorer that is there only to propose words keeps a weight of 0."""
        settings, named = self._system.settings, self._system.manifest.weights[mode]
        given = {name: named.get(name, 0.0) for name in self.setup.scorers}
        free = {name: named[name] for name in self._system.fitted(self._planner.design.registry)}
        if not free:
            return Weighting(given)
        if settings.tune == "added":
            dev = dataclasses.replace(self._texts["dev"], most_words=DEV_WORDS)
            scored = Scored.of(self.setup, dev, self._typist(mode))
            held = {name: weight for name, weight in given.items() if name not in free}
            return Weighting(given, Fitting(self._cache, scored, free, self.setup.mix, None, held))
        setup = self.setup.only(name for name in given if name in free or name not in named)
        dev = dataclasses.replace(self._texts["dev"], most_words=MOST_WORDS)
        grid_steps = settings.grid_steps if settings.tune == "grid" else None
        scored = Scored.of(setup, dev, self._typist(mode))
        return Weighting(given, Fitting(self._cache, scored, free, setup.mix, grid_steps))

    def setup_in(self, mode: ModeName) -> Setup:
        if mode == "completions":
            exact = Scorer(Component(exact_length.NAME, {"mix": self.setup.mix}), True, [])
            return dataclasses.replace(self.setup, scorers=self.setup.scorers | {exact_length.NAME: exact})
        (name, scorer), *others = self.setup.scorers.items()
        weight = self.weighting("keypad" if mode == "keypad" else "keyboard").given[name]
        if not others and self.setup.mix == "loglinear" and weight > 0 and scorer.component.kind != "ngram":
            # `suggest` asks a lone generator for no more words than it needs.
            return dataclasses.replace(self.setup, candidates=1)
        return self.setup

    def counts(self, mode: ModeName) -> Cell | Perplexity:
        if mode == "vocabulary":
            return Perplexity(self._cache, self.setup, self.test_text(mode), self.weighting("keyboard"))
        return self.cell(mode, self.test_text(mode))

    def cell(self, mode: ModeName, text: Text) -> Cell:
        """The step that types a text. As in the thesis, completions use the weights fitted without them."""
        weighting = self.weighting("keyboard" if mode == "keyboard" else "keypad")
        if mode == "completions":
            bonus = self._modes[mode].bonus
            given = weighting.given | {exact_length.NAME: DEFAULT_BONUS if bonus is None else bonus}
            weighting = Weighting(given, weighting.fitting)
        return Cell(self._cache, Scored.of(self.setup_in(mode), text, self._typist(mode)), weighting)

    def _typist(self, mode: ModeName) -> Typist:
        k = (mode in self._modes and self._modes[mode].k) or DEFAULT_K[mode]
        return Typist(mode, k, self._system.settings.completions_after if mode == "completions" else 0)

    def _scorer(self, name: str, component: Component) -> Scorer:
        planner, resources = self._planner, self._system.settings.resources
        component = Component(component.kind, dict(sorted(component.options.items())))
        entry = planner.design.registry.entry(component.kind, "scorer", "generator")
        training: Training | Extending | None = None
        fingerprint = [planner.fingerprint(entry), *planner.files_named(component.options)]
        if may_train(entry):
            fingerprint += [*planner.resource_code, *planner.files_named(resources)]
            if isinstance(self._base, Counting):
                shipped = planner.shipped.get(language_for(self._base.language).code, "")
                parsing = planner.parsing(self._base.language, resources)
                training = Training(
                    self._cache, self._base, resources, component, [*fingerprint, shipped], parsing
                )
            elif name in self._system.untrained and (text := self._texts.get("train")):
                training = Extending(self._cache, self._base, text, resources, name, component, fingerprint)
        return Scorer(component, proposes(entry), fingerprint, training, name in self._system.unchanged)
