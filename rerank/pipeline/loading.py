"""Assembling a predictor from a model and the caller's choices."""

import functools
import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path

from rerank.errors import PluginError, RerankError, RerankWarning, unknown_name
from rerank.model.folder import VOCABULARY_FILE, open_model
from rerank.model.manifest import Component, Manifest, MixName, ScorerChoices, parse_scorers
from rerank.pipeline.faults import Faults
from rerank.pipeline.host import Host
from rerank.pipeline.mix import MIXES
from rerank.pipeline.predictor import Predictor
from rerank.pipeline.ranking import Weighted
from rerank.pipeline.registry import Registry, discover
from rerank.pipeline.stage import Stage
from rerank.profile.store import Profile
from rerank.text.language import language_for
from rerank.text.layout import LayoutSource
from rerank.text.vocabulary import Vocabulary

_METHOD_OF_ROLE = {"scorer": "score", "generator": "generate", "filter": "keep"}
_LEARNER = "history"
"""Asking for a profile switches this on, even in a model that does not list it."""
_SPELLER = "spelling"
"""Serves `check` and `correct` where the scorers have no speller."""


def load(
    model: str | os.PathLike[str] = "en",
    *,
    profile: str | os.PathLike[str] | None = None,
    scorers: ScorerChoices | None = None,
    add_scorers: ScorerChoices | None = None,
    filters: Iterable[str] | None = None,
    plugins: Iterable[object] = (),
    mix: MixName | None = None,
    candidates: int | None = None,
    layout: LayoutSource | None = None,
    strict: bool = False,
) -> Predictor:
    """A predictor for a shipped model's name or a model folder. What is not given is as the model has it.

    `profile` is the file for a person's own words; without one, what is learned lasts until the predictor goes.
    `scorers` gives each scorer or generator to use a weight, or a mapping of `weight`, `kind` and options.
    `add_scorers` is alike, but the others stay, and so does a weight that it does not give.
    `filters=[]` lets every word through. `plugins` are modules or objects with a `rerank_register` hook.
    `candidates` is how many words each generator proposes. With `strict`, a failing plugin is an error.
    """
    registry = discover(plugins)
    folder = model_folder(model, registry)
    manifest = open_model(folder)
    if scorers is not None:
        manifest.components, weights = parse_scorers(scorers, manifest.components)
        manifest.weights = {"keyboard": weights, "keypad": weights}
    elif profile is not None and _LEARNER in registry.named("generator"):
        for weights in manifest.weights.values():
            weights.setdefault(_LEARNER, 1.0)
    if add_scorers:
        for mode, weights in manifest.weights.items():
            manifest.components, manifest.weights[mode] = parse_scorers(
                add_scorers, manifest.components, weights
            )
    if (mix := mix or manifest.mix) not in MIXES:
        raise unknown_name("mix", mix, MIXES)
    if candidates is not None and (not isinstance(candidates, int) or candidates < 1):
        raise RerankError(f"candidates is {candidates!r}. Give a whole number, 1 or more.")
    vocabulary = Vocabulary.load(folder / VOCABULARY_FILE, language_for(manifest.language))
    host = Host(folder, manifest, vocabulary, registry, layout, profile=Profile(profile, vocabulary))
    maker = _StageMaker(host, manifest, registry, strict)
    stages = {mode: maker.weighted(weights) for mode, weights in manifest.weights.items()}
    sieves = [maker.stage(name, "filter") for name in (manifest.filters if filters is None else filters)]
    limit, spare = candidates or manifest.candidates, functools.partial(maker.stage, _SPELLER, "generator")
    return Predictor(host, stages, list(filter(None, sieves)), MIXES[mix], limit, spare)


def model_folder(model: str | os.PathLike[str], registry: Registry) -> Path:
    """A registered name wins over a folder of that name, which `./name` reaches."""
    shipped = registry.named("model")
    if isinstance(model, str) and model in shipped:
        return Path(str(shipped[model].target))
    if not Path(model).exists():
        raise unknown_name("model or model folder", str(model), shipped)
    return Path(model)


class _StageMaker:
    def __init__(self, host: Host, manifest: Manifest, registry: Registry, strict: bool) -> None:
        self._host = host
        self._components = manifest.components
        self._registry = registry
        self._strict = strict
        self._faults = Faults(strict)
        self._stages: dict[tuple[str, tuple[str, ...]], Stage | None] = {}

    def weighted(self, weights: Mapping[str, float]) -> Weighted:
        """If nothing named can propose words, the n-gram does, and has no say in their order."""
        named = [(self.stage(name, "scorer", "generator"), weight) for name, weight in weights.items()]
        stages = [(stage, weight) for stage, weight in named if stage]
        if not any(stage.generates for stage, _ in stages):
            stages.insert(
                0, (Stage("ngram", self._host.component("ngram"), self._host.vocabulary, self._faults), 0)
            )
        return stages

    def stage(self, name: str, *roles: str) -> Stage | None:
        """None, after a warning, if the plugin fails to start."""
        if (name, roles) not in self._stages:
            entry = self._registry.entry(self._components.get(name, Component(name)).kind, *roles)
            self._stages[name, roles] = self._start(name, _METHOD_OF_ROLE[entry.role])
        return self._stages[name, roles]

    def _start(self, name: str, method: str) -> Stage | None:
        try:
            plugin = self._host.component(name)
            if not hasattr(plugin, method):
                raise PluginError(f"Plugin {name!r} has no {method} method. Give it one.")
        except PluginError as error:
            if self._strict:
                raise
            warnings.warn(f"{error} Going on without it.", RerankWarning, stacklevel=2)
            return None
        return Stage(name, plugin, self._host.vocabulary, self._faults)
