"""Giving each token of the tagged training text its category."""

from typing import NamedTuple

import numpy as np

from rerank import Array
from rerank_plugins.category.membership import UNKNOWN
from rerank_plugins.category.tree import START
from rerank_plugins.linguistic.annotation.lexicon import WordAnnotations

_USES_FOR_A_CATEGORY = 20


class Categorised(NamedTuple):
    tokens: Array
    guesses: Array
    """For each vocabulary id, the category of its likeliest tag."""
    size: int


def categorise(
    lexicon: WordAnnotations, first_word: int, own_categories: int, ambiguous: bool
) -> Categorised:
    """A category is a tag, or the two tags of a word such as `don't`; or one common word or mark by itself."""
    ids, tags = lexicon.examples.ids, lexicon.examples["tags"].astype(np.int64)
    last_tags, likeliest = lexicon.examples["last_part_tags"], lexicon.tags[:, 0].astype(np.int64)
    tagset = max(tags.max(), last_tags.max(), likeliest.max()) + 1
    both = tags * tagset + last_tags
    both = np.where(np.bincount(both)[both] >= _USES_FOR_A_CATEGORY, both, tags * (tagset + 1))
    kinds = np.where(_stands_alone(ids, first_word, own_categories)[ids], -ids, both)
    known, numbers = np.unique(np.append(kinds, likeliest * (tagset + 1)), return_inverse=True)
    tokens, guesses = np.split(numbers + START + 1, [len(ids)])
    size = len(known) + START + 1
    return Categorised(tokens if ambiguous else _commonest(ids, tokens, size), guesses, size)


def _stands_alone(ids: Array, first_word: int, words: int) -> Array:
    uses = np.bincount(ids, minlength=first_word)
    alone: Array = uses >= _USES_FOR_A_CATEGORY
    alone[first_word + np.argsort(-uses[first_word:], kind="stable")[words:]] = False
    alone[UNKNOWN] = False
    return alone


def _commonest(ids: Array, categories: Array, size: int) -> Array:
    """For each token, the category that its word has most often."""
    pairs, counts = np.unique(ids.astype(np.int64) * size + categories, return_counts=True)
    ranked = pairs[np.argsort(-counts, kind="stable")]
    words, first = np.unique(ranked // size, return_index=True)
    commonest: Array = (ranked[first] % size)[np.searchsorted(words, ids)]
    return commonest
