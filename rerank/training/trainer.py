"""The steps of training, in order."""

import functools
import itertools
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import msgspec
import numpy as np

from rerank.errors import RerankError
from rerank.model.arrays import Array
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE, writing_model
from rerank.model.manifest import Manifest, parse_scorers
from rerank.ngram.table import Table
from rerank.pipeline.host import Host
from rerank.pipeline.registry import Registry, discover
from rerank.text.language import Language, language_for
from rerank.text.layout import open_layout
from rerank.text.vocabulary import END, START, Vocabulary
from rerank.training.census import Census
from rerank.training.chunks import CHUNK_CHARACTERS, Chunk, Role, encode, source_texts
from rerank.training.corpus import Corpus
from rerank.training.ngrams.estimation import Estimation
from rerank.training.ngrams.shards import DEV, Shard, scatter, shard_of_each_word
from rerank.training.recipe import Locator, Recipe
from rerank.training.word_choice import choose_vocabulary, kept_shares
from rerank.training.workers import Workers


def train(
    recipe: Recipe,
    output: Path,
    locate: Locator | None = None,
    plugins: Iterable[object] = (),
    jobs: int | None = None,
) -> None:
    """Write the recipe's model to `output`, which stays as it was unless every step succeeds."""
    language = language_for(recipe.language)
    locate = locate or Locator()
    registry = discover(plugins)
    manifest = _manifest(recipe, language, locate, registry)
    with writing_model(output, manifest) as folder, tempfile.TemporaryDirectory(prefix="rerank-") as scratch:
        texts, workers = _plan(_texts(recipe, language, locate, Path(scratch)), jobs)
        tallies = workers.map(functools.partial(encode, language), texts, "Reading text")
        census = Census(tallies, len(recipe.sources), recipe.words.corrections, language)
        _require_words(census, recipe)
        weights = _source_weights(census, recipe)
        manifest.source_weights = dict(zip(recipe.sources, weights.round(4).tolist(), strict=True))
        vocabulary = choose_vocabulary(census, recipe, weights, language)
        if vocabulary.first_word == len(vocabulary):
            raise RerankError("No word passes the recipe's [words] rules. Loosen them, or add text.")
        vocabulary.save(folder / VOCABULARY_FILE)
        _ngram_table(recipe, census, vocabulary, weights, workers).save(folder / NGRAM_FILE)
        corpus = Corpus([chunk for chunk in census.key_numbers if chunk.role is not Role.DEV])
        host = Host(folder, manifest, vocabulary, registry, corpus=corpus)
        for name in (*recipe.scorers, *recipe.filters):
            host.component(name)


def _manifest(recipe: Recipe, language: Language, locate: Locator, registry: Registry) -> Manifest:
    """Checks every name in the recipe, before any work is done."""
    components, weights = parse_scorers(recipe.scorers, {})
    for component in components.values():
        registry.entry(component.kind, "scorer", "generator").check_options(component.options)
    for name in recipe.filters:
        registry.entry(name, "filter")
    layout = recipe.layout
    if isinstance(layout, str) and layout.endswith(".toml"):
        layout = open_layout(locate(layout), language).letters_by_key
    open_layout(layout or language.layout, language)
    return Manifest(
        language=recipe.language,
        components=components,
        weights={"keyboard": weights, "keypad": weights},
        filters=recipe.filters,
        mix=recipe.mix,
        candidates=recipe.candidates,
        layout=layout,
        recipe=recipe.as_content(),
    )


def _texts(recipe: Recipe, language: Language, locate: Locator, scratch: Path) -> Iterator[tuple[Chunk, str]]:
    sources = [(index, source, Role.TRAINING) for index, source in enumerate(recipe.sources.values())]
    if recipe.dev:
        sources.append((DEV, msgspec.structs.replace(recipe.dev, hold_out=0), Role.DEV))
    paths = [list(map(locate, source.files)) for _, source, _ in sources]
    numbers = itertools.count()
    for (index, source, role), files in zip(sources, paths, strict=True):
        for text_role, text in source_texts(source, files, role, language):
            yield Chunk(scratch / f"{next(numbers)}.tokens", index, text_role), text


def _plan(
    texts: Iterator[tuple[Chunk, str]], jobs: int | None
) -> tuple[Iterator[tuple[Chunk, str]], Workers]:
    """Text that is less than a chunk in all is done sooner than worker processes would start."""
    opening, size = [], 0
    for chunk, text in texts:
        opening.append((chunk, text))
        size += len(text)
        if size > CHUNK_CHARACTERS:
            return itertools.chain(opening, texts), Workers(jobs)
    return iter(opening), Workers(1)


def _require_words(census: Census, recipe: Recipe) -> None:
    for source, counts in zip(recipe.sources.values(), census.counts, strict=True):
        if not counts[census.is_word].any():
            raise RerankError(
                f"There are no words in {', '.join(source.files)}. Give some text to learn from."
            )
    if recipe.dev and not census.dev_counts[census.is_word].any():
        raise RerankError(f"There are no words in {', '.join(recipe.dev.files)}. Give some text to tune on.")


def _source_weights(census: Census, recipe: Recipe) -> Array:
    given = np.array([source.weight for source in recipe.sources.values() if source.weight])
    return given / given.sum() if len(given) else census.source_weights()


def _ngram_table(
    recipe: Recipe, census: Census, vocabulary: Vocabulary, weights: Array, workers: Workers
) -> Table:
    word_ids = np.array([vocabulary.id_of(key) for key in census.keys], np.int32)
    shares = kept_shares(census, recipe)
    frequencies = np.bincount(word_ids, census.counts.sum(axis=0), len(vocabulary))
    frequencies[[START, END]] = frequencies[END], 0
    shard_of = shard_of_each_word(frequencies)
    tasks = [
        (chunk, word_ids[keys], np.ones(len(keys)) if chunk.role is Role.DEV else shares[chunk.source, keys])
        for chunk, keys in census.key_numbers.items()
    ]
    list(workers.map(functools.partial(scatter, recipe.ngram.order, shard_of), tasks, "Sorting into shards"))
    shards = [Shard(index, list(census.key_numbers)) for index in range(int(shard_of[-1]) + 1)]
    weighted = any(source.weight for source in recipe.sources.values())
    tune = len(weights) > 1 and not weighted and bool(census.dev_counts.any())
    return Estimation(recipe.ngram, len(vocabulary), weights, tune).table(shards, workers)
