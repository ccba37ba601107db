"""The steps of training, in order."""

import functools
import tempfile
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

from rerank.contract.registry import COMPONENT_ROLES, Registry
from rerank.errors import CannotTrainError, RerankError, RerankWarning
from rerank.evaluation.recording import Recording
from rerank.evaluation.typist import DEFAULT_K, Typist, evenly_spaced
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE, writing_model
from rerank.model.manifest import FORMAT, Component, Manifest, parse_scorers
from rerank.ngram.table import Table
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.discovery import discover
from rerank.pipeline.host import ModelHost
from rerank.pipeline.loading import add_to
from rerank.pipeline.models import resolve_model
from rerank.text.language import language_for
from rerank.text.layout import open_layout
from rerank.text.vocabulary import END, START
from rerank.training.chunks import Role
from rerank.training.corpus import ChunkedCorpus
from rerank.training.extending import extension_of, train_onto
from rerank.training.ngrams.estimation import Estimation
from rerank.training.ngrams.shards import Shard, scatter, shard_of_each_word
from rerank.training.ngrams.unpruned import UnprunedEstimate
from rerank.training.preparation import Prepared, prepare
from rerank.training.recipe import Locator, Recipe, Tuning
from rerank.training.reuse import EarlierModel
from rerank.training.size import drop_unread, fit_folder
from rerank.training.tuning import GRID_STEPS, fit_weights, free_names, read_tuning_lines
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
    locate, registry = locate or Locator(), discover(plugins)
    if recipe.base:
        if counted or reuse:
            raise RerankError("A recipe with a base keeps all of that model already. Leave out --reuse.")
        _extend(recipe.base, recipe, output, locate, registry, jobs)
        return
    manifest = _manifest(recipe, locate, registry)
    earlier = EarlierModel(reuse, manifest) if reuse else None
    tuning_lines = read_tuning_lines(map(locate, recipe.tuning.files), recipe.language)
    with (
        writing_model(output, manifest) as folder,
        tempfile.TemporaryDirectory(prefix=".rerank-", dir=shared_folder()) as scratch,
    ):
        fits = recipe.tuning.method != "none" and len(free_names(manifest, registry, recipe.tuning.fixed)) > 1
        prepared = prepare(
            recipe, locate, Path(scratch), folder / NGRAM_FILE, jobs, fits and not tuning_lines
        )
        manifest.source_weights = dict(
            zip(recipe.sources, prepared.source_weights.round(4).tolist(), strict=True)
        )
        prepared.vocabulary.save(folder / VOCABULARY_FILE, "vocabulary" in recipe.ngram.compress)
        if earlier:
            earlier.check_vocabulary(folder)
            counted = earlier.ngram_file
        unpruned = _write_ngrams(folder, manifest, recipe, prepared, counted)
        _train_plugins(folder, manifest, registry, prepared, locate, earlier.kept if earlier else set())
        if earlier:
            earlier.fill(folder)
        if recipe.max_size or recipe.ngram.compress:
            drop_unread(folder, manifest, registry)
        if recipe.max_size:
            fit_folder(folder, manifest, unpruned, recipe.max_size)
        if fits and (lines := tuning_lines or prepared.dev_lines):
            _tune(ModelHost(folder, manifest, registry), recipe.tuning, lines)


def _extend(
    base: str, recipe: Recipe, output: Path, locate: Locator, registry: Registry, jobs: int | None
) -> None:
    """Write a folder that extends `base`: train the scorers that are new or have options, and fit all weights."""
    model = resolve_model(base if base in registry.named("model") else locate(base), registry)
    manifest = extension_of(model, output, registry)
    if recipe.scorers:
        add_to(manifest, recipe.scorers)
    manifest.components |= manifest.with_options(recipe.resources)
    names = [
        name for name, each in manifest.components.items() if each != model.manifest.components.get(name)
    ]
    for component in map(manifest.component, names):
        entry = registry.entry(component.kind, *COMPONENT_ROLES)
        entry.check_options(component.options)
        manifest.needs |= {entry.name: entry.origin} if entry.origin.endswith(".py") else {}
    manifest.recipe = recipe.as_content()
    manifest.candidates = manifest.recipe.get("candidates", manifest.candidates)
    manifest.filters = list(manifest.recipe.get("filters", manifest.filters))
    lines = read_tuning_lines(map(locate, recipe.tuning.files), manifest.language)
    with writing_model(output, manifest) as folder:
        train_onto(folder, manifest, names, list(recipe.sources.values()), registry, locate, jobs)
        if lines and recipe.tuning.method != "none":
            _tune(ModelHost(folder, manifest, registry), recipe.tuning, lines)


def _manifest(recipe: Recipe, locate: Locator, registry: Registry) -> Manifest:
    """The manifest that a recipe asks for. Every name in it is checked, before any work is done."""
    language = language_for(recipe.language)
    components, weights = parse_scorers(recipe.scorers, {})
    for component in components.values():
        registry.entry(component.kind, "scorer", "generator").check_options(component.options)
    for name, options in recipe.resources.items():
        registry.entry(name, "resource").check_options(options)
        components[name] = Component(name, options)
    for name in recipe.filters:
        entry = registry.entry(name, "filter")
        if isinstance(recipe.filters, dict):
            entry.check_options(recipe.filters[name])
            components[name] = Component(name, recipe.filters[name])
    layout = recipe.layout
    if isinstance(layout, str) and layout.endswith(".toml"):
        layout = open_layout(locate(layout), language).letters_by_key
    open_layout(layout or language.layout, language)
    used = [registry.entry(component.kind, *COMPONENT_ROLES) for component in components.values()]
    return Manifest(
        rerank_format=FORMAT,
        needs={entry.name: entry.origin for entry in used if entry.origin.endswith(".py")},
        text_rules=language.text_rules,
        language=recipe.language,
        components=components,
        weights={"keyboard": weights, "keypad": dict(weights)},
        filters=list(recipe.filters),
        mix=recipe.mix,
        candidates=recipe.candidates,
        layout=layout,
        recipe=recipe.as_content(),
    )


def _write_ngrams(
    folder: Path, manifest: Manifest, recipe: Recipe, prepared: Prepared, counted: Path | None
) -> UnprunedEstimate | None:
    """Write the n-gram file. Returns the unpruned estimate if the file may have to make room for others."""
    if counted or not recipe.max_size:
        (Table.load(counted) if counted else count_ngrams(recipe, prepared).table()).save(folder / NGRAM_FILE)
        return None
    unpruned = count_ngrams(recipe, prepared)
    fit_folder(folder, manifest, unpruned, recipe.max_size)
    return unpruned


def count_ngrams(recipe: Recipe, prepared: Prepared) -> UnprunedEstimate:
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
    verbatim = [index for index, source in enumerate(recipe.sources.values()) if source.verbatim]
    estimation = Estimation(
        recipe.ngram, len(prepared.vocabulary), prepared.source_weights, tune, prepared.prior, verbatim
    )
    return UnprunedEstimate(estimation.ngrams(shards, prepared.workers), recipe.ngram, prepared.vocabulary)


def _train_plugins(
    folder: Path, manifest: Manifest, registry: Registry, prepared: Prepared, locate: Locator, kept: set[str]
) -> None:
    passages = [passage for passage in prepared.passages if passage.chunk.role is not Role.DEV]
    corpus = ChunkedCorpus(passages, prepared.source_weights, prepared.workers, locate)
    host = ModelHost(folder, manifest, registry)
    host.train_on(corpus)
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
        listed = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
        warnings.warn(f"Leaving out {listed}. {cause}", RerankWarning, stacklevel=2)


def _tune(host: ModelHost, tuning: Tuning, lines: Sequence[str]) -> None:
    names = free_names(host.manifest, host.registry, tuning.fixed)
    ranker = Assembly(host).ranker(dict.fromkeys(names, 1.0))
    for mode, weights in host.manifest.weights.items() if len(names) > 1 else ():
        lists = Recording.of(ranker, Typist(mode, DEFAULT_K[mode]), evenly_spaced(lines, tuning.words))
        columns = lists.columns_of(ranker)
        given, steps = (
            {name: weights[name] for name in names},
            GRID_STEPS if tuning.method == "grid" else None,
        )
        weights |= fit_weights(lists, columns, given, host.manifest.mix, steps)
