"""Assembling a predictor from a model and the caller's choices."""

import os
from collections.abc import Iterable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any

from rerank.contract.registry import COMPONENT_ROLES, Registry
from rerank.errors import RerankError, unknown_name
from rerank.model.folder import open_model
from rerank.model.manifest import Manifest, MixName, ScorerChoices, parse_scorers
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.discovery import discover
from rerank.pipeline.host import ModelHost
from rerank.pipeline.intake import INLINE, entry_for
from rerank.pipeline.mix import MIXES
from rerank.pipeline.models import model_folder, resolve_model
from rerank.pipeline.predictor import Predictor
from rerank.text.layout import LayoutSource


def load(
    model: str | os.PathLike[str] = "en",
    *,
    profile: str | os.PathLike[str] | None = None,
    scorers: Mapping[str, object] | None = None,
    add_scorers: Mapping[str, object] | None = None,
    filters: Iterable[str] | None = None,
    plugins: Iterable[object] = (),
    mix: MixName | None = None,
    candidates: int | None = None,
    layout: LayoutSource | None = None,
    strict: bool = False,
    lazy: bool = False,
) -> Predictor:
    """A predictor for a shipped model's name or a model folder. What is not given is as the model has it.

    `profile` is the file for a person's own words; without one, what is learned lasts until the predictor goes.
    `scorers` gives each scorer or generator to use a weight, or a mapping of `weight`, `kind` and options.
    A class, an instance or a function of `(context, candidates)` may stand for the mapping, or for its `kind`.
    `add_scorers` is alike, but the others stay, and so does a weight that it does not give.
    `filters=[]` lets every word through. `plugins` are modules or objects with the hook, or .py files.
    `candidates` is how many words each generator proposes. With `strict`, a failing plugin is an error.
    With `lazy`, indexes are made by the first call that needs them, which suits a program that makes only one.
    """
    registry = discover(plugins)
    folder = model_folder(model, registry)
    manifest = open_model(folder)
    stored = dict(manifest.weights)
    if scorers is not None:
        manifest.components, weights = parse_scorers(registered(scorers, registry), manifest.components)
        manifest.weights = {"keyboard": weights, "keypad": weights}
    if add_scorers:
        add_to(manifest, registered(add_scorers, registry))
    if (mix := mix or manifest.mix) not in MIXES:
        raise unknown_name("mix", mix, MIXES)
    if candidates is not None and (not isinstance(candidates, int) or candidates < 1):
        raise RerankError(f"candidates is {candidates!r}. Give a whole number, 1 or more.")
    manifest.mix, manifest.candidates = mix, candidates or manifest.candidates
    manifest.filters = manifest.filters if filters is None else list(filters)
    host = ModelHost(folder, manifest, registry, layout, profile=profile)
    predictor = Predictor(Assembly(host, strict), may_add_learner=scorers is None, stored=stored)
    if not lazy:
        predictor.warm_up()
    return predictor


def find_model(model: str | os.PathLike[str], file: str | None = None) -> Path:
    """The folder of a shipped model's name, or the folder given, once its files have been found whole.

    With `file`, the path of that file, which may be in a model that this one extends.
    """
    found = resolve_model(model, discover())
    return found.path(file) if file else found.folder


def add_to(manifest: Manifest, choices: ScorerChoices) -> None:
    """Lay the choices over a manifest's scorers, in both modes."""
    for mode, weights in manifest.weights.items():
        manifest.components, manifest.weights[mode] = parse_scorers(choices, manifest.components, weights)


def registered(choices: Mapping[str, Any], registry: Registry) -> ScorerChoices:
    """The choices, with each class, instance or function among them registered, and named by its kind."""
    if not isinstance(choices, Mapping):
        raise RerankError('Give scorers as a mapping from their names, as in {"ngram": 1.0, "mine": Mine}.')
    named = dict(choices)
    for name, choice in choices.items():
        if not isinstance(name, str):
            raise RerankError(f"{name!r} cannot name a plugin. Use a str of letters, digits, - and _.")
        if not isinstance(choice, Mapping | Real | str | None):
            choice = {"kind": choice}
        if isinstance(choice, Mapping) and not isinstance(plugin := choice.get("kind", name), str):
            taken, kind = registry.named(*COMPONENT_ROLES), name
            while kind in taken and taken[kind].target is not plugin:
                kind += "-own"
            if kind not in taken:
                registry.add(entry_for(kind, plugin, INLINE))
            named[name] = {**choice, "kind": kind}
    return named
