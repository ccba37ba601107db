"""The steps of training, in order."""

import functools
import tempfile
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from rerank.errors import CannotTrainError, RerankError, RerankWarning
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE, seal, writing_model
from rerank.model.manifest import Component, Manifest, parse_scorers
from rerank.ngram.table import Table
from rerank.pipeline.host import Host
from rerank.pipeline.loading import load
from rerank.pipeline.registry import Registry, discover
from rerank.text.language import language_for
from rerank.text.layout import open_layout
from rerank.text.vocabulary import END, START
from rerank.training.chunks import Role
from rerank.training.corpus import Corpus
from rerank.training.ngrams.draft import Draft
from rerank.training.ngrams.estimation import Estimation
from rerank.training.ngrams.shards import Shard, scatter, shard_of_each_word
from rerank.training.preparation import Prepared, prepare
from rerank.training.recipe import Locator, Recipe
from rerank.training.reuse import EarlierModel
from rerank.training.size import drop_unread_resources, fit_folder
from rerank.training.tuning import fit_weights, read_tuning_lines
from rerank.training.workers import shared_folder


def train(
    recipe: Recipe,
    output: Path,
    locate: Locator | None = None,
    plugins: Iterable[object] = (),
    jobs: int | None = None,
    counted: Path | None = None,
    reuse: Path | None = None,
) -> None:
    """Write the recipe's model to `output`, which stays as it was unless every step succeeds.

    `counted` is an n-gram file from the same text and settings, which saves counting again.
    `reuse` is a whole model of that kind, which also saves training each scorer whose options are the same.
    """
    locate, plugins = locate or Locator(), list(plugins)
    registry = discover(plugins)
    manifest = _manifest(recipe, locate, registry)
    earlier = EarlierModel(reuse, manifest) if reuse else None
    tuning_lines = read_tuning_lines(map(locate, recipe.tuning.files), recipe.language)
    with (
        writing_model(output, manifest) as folder,
        tempfile.TemporaryDirectory(prefix=".rerank-", dir=shared_folder()) as scratch,
    ):
        prepared = prepare(recipe, locate, Path(scratch), folder / NGRAM_FILE, jobs)
        manifest.source_weights = dict(
            zip(recipe.sources, prepared.source_weights.round(4).tolist(), strict=True)
        )
        prepared.vocabulary.save(folder / VOCABULARY_FILE, "vocabulary" in recipe.ngram.compress)
        if earlier:
            earlier.check_vocabulary(folder)
            counted = earlier.ngram_file
        draft = _write_ngrams(folder, manifest, recipe, prepared, counted)
        _train_plugins(folder, manifest, registry, prepared, locate, earlier.kept if earlier else set())
        if earlier:
            earlier.fill(folder)
        if recipe.max_size or recipe.ngram.compress:
            drop_unread_resources(folder, manifest, prepared.vocabulary, registry)
        if recipe.max_size:
            fit_folder(folder, manifest, draft, recipe.max_size)
        if lines := tuning_lines or prepared.dev_lines:
            _tune(folder, manifest, recipe, lines, plugins)


def _manifest(recipe: Recipe, locate: Locator, registry: Registry) -> Manifest:
    """Checks every name in the recipe, before any work is done."""
    language = language_for(recipe.language)
    components, weights = parse_scorers(recipe.scorers, {})
    for component in components.values():
        registry.entry(component.kind, "scorer", "generator").check_options(component.options)
    for name, options in recipe.resources.items():
        registry.entry(name, "resource").check_options(options)
        components[name] = Component(name, options)
    for name in recipe.filters:
        registry.entry(name, "filter")
    layout = recipe.layout
    if isinstance(layout, str) and layout.endswith(".toml"):
        layout = open_layout(locate(layout), language).letters_by_key
    open_layout(layout or language.layout, language)
    return Manifest(
        rerank_format=2 if recipe.ngram.compress or recipe.ngram.tag_bad else 1,
        language=recipe.language,
        components=components,
        weights={"keyboard": weights, "keypad": dict(weights)},
        filters=recipe.filters,
        mix=recipe.mix,
        candidates=recipe.candidates,
        layout=layout,
        recipe=recipe.as_content(),
    )


def _write_ngrams(
    folder: Path, manifest: Manifest, recipe: Recipe, prepared: Prepared, counted: Path | None
) -> Draft | None:
    """Gives the draft back if the file may have to shrink, to make room for the scorers' files."""
    if counted or not recipe.max_size:
        (Table.load(counted) if counted else count_ngrams(recipe, prepared).table()).save(folder / NGRAM_FILE)
        return None
    draft = count_ngrams(recipe, prepared)
    fit_folder(folder, manifest, draft, recipe.max_size)
    return draft


def count_ngrams(recipe: Recipe, prepared: Prepared) -> Draft:
    as_context = prepared.frequencies.copy()
    as_context[[START, END]] = as_context[END], 0
    shard_of = shard_of_each_word(as_context)
    tasks = [(passage.chunk, passage.word_ids, passage.kept_shares) for passage in prepared.passages]
    list(
        prepared.workers.map(
            functools.partial(scatter, recipe.ngram.order, shard_of), tasks, "Sorting into shards"
        )
    )
    chunks = [passage.chunk for passage in prepared.passages]
    shards = [Shard(index, chunks) for index in range(int(shard_of[-1]) + 1)]
    weighted = any(source.weight for source in recipe.sources.values())
    tune = (
        len(recipe.sources) > 1 and not weighted and any(chunk.role is not Role.TRAINING for chunk in chunks)
    )
    estimation = Estimation(
        recipe.ngram, len(prepared.vocabulary), prepared.source_weights, tune, prepared.prior
    )
    return Draft(estimation.ngrams(shards, prepared.workers), recipe.ngram, prepared.vocabulary)


def _train_plugins(
    folder: Path, manifest: Manifest, registry: Registry, prepared: Prepared, locate: Locator, kept: set[str]
) -> None:
    passages = [passage for passage in prepared.passages if passage.chunk.role is not Role.DEV]
    corpus = Corpus(passages, prepared.source_weights, prepared.workers, locate)
    host = Host(folder, manifest, prepared.vocabulary, registry, corpus=corpus)
    left_out: dict[str, list[str]] = {}
    for name in [*manifest.components, *manifest.filters]:
        try:
            if name not in kept:
                host.component(name)
        except CannotTrainError as reason:
            if name not in manifest.weights["keyboard"]:
                continue
            left_out.setdefault(str(reason), []).append(name)
            del (
                manifest.components[name],
                manifest.weights["keyboard"][name],
                manifest.weights["keypad"][name],
            )
    if not manifest.weights["keyboard"]:
        raise RerankError(f"No scorer could be trained. {' '.join(left_out)}")
    for cause, names in left_out.items():
        warnings.warn(f"Leaving out {' and '.join(names)}. {cause}", RerankWarning, stacklevel=2)


def _tune(
    folder: Path, manifest: Manifest, recipe: Recipe, lines: Sequence[str], plugins: list[object]
) -> None:
    given = manifest.weights["keyboard"]
    names = [name for name in given if name not in recipe.tuning.fixed]
    if len(names) < 2 or recipe.tuning.method == "none":
        return
    seal(folder, manifest)
    predictor = load(folder, scorers=dict.fromkeys(names, 1.0), plugins=plugins, strict=True)
    start = np.array([given[name] for name in names])
    for mode, weights in manifest.weights.items():
        fitted = fit_weights(predictor, lines, names, start, mode, manifest, recipe.tuning.method)
        weights.update(zip(names, fitted.round(3).tolist(), strict=True))
