"""Assembling a predictor from a model and the caller's choices."""

import os
from collections.abc import Iterable
from pathlib import Path

from rerank.contract.registry import Registry
from rerank.errors import RerankError, unknown_name
from rerank.model.folder import open_model
from rerank.model.manifest import MixName, ScorerChoices, parse_scorers
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.discovery import discover
from rerank.pipeline.host import ModelHost
from rerank.pipeline.mix import MIXES
from rerank.pipeline.predictor import Predictor
from rerank.text.layout import LayoutSource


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
    if add_scorers:
        for mode, weights in manifest.weights.items():
            manifest.components, manifest.weights[mode] = parse_scorers(
                add_scorers, manifest.components, weights
            )
    if (mix := mix or manifest.mix) not in MIXES:
        raise unknown_name("mix", mix, MIXES)
    if candidates is not None and (not isinstance(candidates, int) or candidates < 1):
        raise RerankError(f"candidates is {candidates!r}. Give a whole number, 1 or more.")
    manifest.mix, manifest.candidates = mix, candidates or manifest.candidates
    manifest.filters = manifest.filters if filters is None else list(filters)
    host = ModelHost(folder, manifest, registry, layout, profile=profile)
    return Predictor(Assembly(host, strict), may_add_learner=scorers is None)


def find_model(model: str | os.PathLike[str]) -> Path:
    """The folder of a shipped model's name, or the folder given, once its files have been found whole."""
    folder = model_folder(model, discover())
    open_model(folder)
    return folder


def model_folder(model: str | os.PathLike[str], registry: Registry) -> Path:
    """The folder that `model` names. A registered name wins over a folder of that name, which `./name` reaches."""
    shipped = registry.named("model")
    if isinstance(model, str) and model in shipped:
        return Path(str(shipped[model].target))
    if not Path(model).exists():
        raise unknown_name("model or model folder", str(model), shipped)
    return Path(model)
