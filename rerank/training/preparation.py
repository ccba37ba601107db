"""From a recipe's files to a vocabulary and passages of word ids."""

import functools
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import msgspec
import numpy as np

from rerank.errors import RerankError
from rerank.model.arrays import Array
from rerank.text.language import Language, language_for
from rerank.text.vocabulary import Vocabulary
from rerank.training.chunks import CHUNK_CHARACTERS, Chunk, Role, encode, source_texts
from rerank.training.listed_words import ListedWords
from rerank.training.ngrams.shards import DEV
from rerank.training.passage import ChunkPassage
from rerank.training.recipe import Locator, Recipe
from rerank.training.size import affordable_vocabulary
from rerank.training.vetting import Vetting
from rerank.training.word_choice import choose_vocabulary, kept_shares, tag_bad_words
from rerank.training.word_counts import WordCounts
from rerank.training.workers import Workers, on_cluster

_Texts = Iterator[tuple[Chunk, str]]


@dataclass
class Prepared:
    vocabulary: Vocabulary
    source_weights: Array
    frequencies: Array
    """Of each vocabulary id."""
    passages: list[ChunkPassage]
    dev_lines: list[str]
    """The text that is never trained on."""
    workers: Workers
    prior: Array | None
    """Of each vocabulary id, by the word lists."""


def prepare(
    recipe: Recipe, locate: Locator, scratch: Path, ngram_file: Path, jobs: int | None, withhold: bool = False
) -> Prepared:
    """Tokenise the text, and choose the words. With `withhold`, held-out lines are never trained on."""
    language = language_for(recipe.language)
    listed = ListedWords(map(locate, recipe.words.lists), language, recipe.words.encoding)
    vetting = Vetting(recipe.words, locate, language)
    dev_lines: list[str] = []
    texts, workers = choose_workers(_texts(recipe, language, locate, scratch, dev_lines, withhold), jobs)
    tallies = workers.map(functools.partial(encode, language), texts, "Reading text")
    word_counts = WordCounts(tallies, len(recipe.sources), recipe.words.corrections, language, listed)
    _require_words(word_counts, recipe)
    given = np.array([source.weight for source in recipe.sources.values() if source.weight])
    weights = given / given.sum() if len(given) else word_counts.source_weights()
    vocabulary = affordable_vocabulary(
        recipe, lambda rules: choose_vocabulary(word_counts, rules, weights, vetting, language)
    )
    if recipe.ngram.tag_bad:
        vocabulary, word_ids = tag_bad_words(vocabulary, word_counts.keys)
    else:
        word_ids = np.array([vocabulary.id_of(key) for key in word_counts.keys], np.int32)
    if vocabulary.first_word == len(vocabulary):
        raise RerankError("No word passes the recipe's [words] rules. Loosen them, or add text.")
    shares = kept_shares(word_counts, recipe)
    unedited = {index for index, source in enumerate(recipe.sources.values()) if source.unedited}
    passages = [
        ChunkPassage(
            chunk,
            word_ids[keys],
            np.ones(len(keys)) if chunk.role is Role.DEV else shares[chunk.source, keys],
            ngram_file,
            vocabulary.first_word,
            unedited=chunk.source in unedited,
        )
        for chunk, keys in word_counts.key_numbers.items()
    ]
    frequencies = np.bincount(word_ids, word_counts.counts.sum(axis=0), len(vocabulary))
    return Prepared(vocabulary, weights, frequencies, passages, dev_lines, workers, listed.prior(vocabulary))


def _texts(
    recipe: Recipe, language: Language, locate: Locator, scratch: Path, dev_lines: list[str], withhold: bool
) -> _Texts:
    sources = [(index, source, Role.TRAINING) for index, source in enumerate(recipe.sources.values())]
    if recipe.dev:
        sources.append((DEV, msgspec.structs.replace(recipe.dev, hold_out=0), Role.DEV))
    paths = [list(map(locate, source.files)) for _, source, _ in sources]
    numbers = itertools.count()
    for (index, source, role), files in zip(sources, paths, strict=True):
        for text_role, text in source_texts(source, files, role, language):
            # Scorers' weights fitted to text that the n-gram has seen would trust it alone.
            withheld = text_role is Role.DEV or (text_role is Role.HELD_OUT and withhold)
            if withheld:
                dev_lines += filter(None, text.splitlines())
            yield Chunk(scratch / f"{next(numbers)}.tokens", index, Role.DEV if withheld else text_role), text


def choose_workers(texts: _Texts, jobs: int | None) -> tuple[_Texts, Workers]:
    """The texts again, and who is to read them. Less than a chunk is done before workers would start."""
    opening, size = [], 0
    for chunk, text in texts:
        opening.append((chunk, text))
        size += len(text)
        if size > CHUNK_CHARACTERS or on_cluster():
            return itertools.chain(opening, texts), Workers(jobs)
    return iter(opening), Workers(1)


def _require_words(word_counts: WordCounts, recipe: Recipe) -> None:
    for source, counts in zip(recipe.sources.values(), word_counts.counts, strict=True):
        if not counts[word_counts.is_word].any():
            raise RerankError(
                f"There are no words in {', '.join(source.files)}. Give some text to learn from."
            )
    if recipe.dev and not word_counts.dev_counts[word_counts.is_word].any():
        raise RerankError(f"There are no words in {', '.join(recipe.dev.files)}. Give some text to tune on.")
