"""Choosing the vocabulary, and correcting what a source says too often or misspells."""

import numpy as np

from rerank.model.arrays import Array
from rerank.text.language import Language
from rerank.text.tokens import LONGEST_WORD
from rerank.text.vocabulary import RESERVED, Vocabulary
from rerank.training.census import Census
from rerank.training.recipe import Recipe

_CHANCE_RATE = 2e-6
"""Any word may be this frequent in one source without being that source's hobby."""


def choose_vocabulary(census: Census, recipe: Recipe, weights: Array, language: Language) -> Vocabulary:
    """The likeliest tokens under the sources' `weights` and the word lists, of those that the recipe lets in."""
    rules = recipe.words
    edited = np.array([not source.unedited for source in recipe.sources.values()])
    edited |= not edited.any()
    listed = np.array([census.listed.shares.get(key, 0.0) for key in census.keys])
    eligible = census.counts[edited].sum(axis=0) >= rules.min_count
    eligible &= np.count_nonzero(census.counts, axis=0) >= rules.min_sources
    eligible |= listed > 0
    eligible &= np.array([len(key) <= LONGEST_WORD and key not in RESERVED for key in census.keys])
    eligible[[census.index[key] for key in map(language.fold, rules.drop) if key in census.index]] = False
    # Half the say goes by size: a source that the dev text has no use for still knows real words.
    sizes = census.counts.sum(axis=1)
    say = weights + sizes / sizes.sum()
    likelihood = say @ (census.rates() * kept_shares(census, recipe)) + listed
    ranked = sorted(np.flatnonzero(eligible).tolist(), key=lambda at: (-likelihood[at], census.keys[at]))
    kept = {language.fold(word): word for word in rules.keep}
    chosen = [at for at in ranked[: rules.limit] if census.keys[at] not in kept]
    symbols = [census.keys[at] for at in chosen if not census.is_word[at]]
    votes = np.where(edited, 1.0, 0.1) / np.sqrt(sizes)
    words = census.spellings([census.keys[at] for at in chosen if census.is_word[at]], votes)
    return Vocabulary.of([*symbols, *words, *kept.values()], language)


def kept_shares(census: Census, recipe: Recipe) -> Array:
    """For each source and key, the share of its occurrences to learn from.

    Under `max_skew`, a word may be at most that many times as frequent as it is in the other sources.
    """
    rates = census.rates()
    shares = np.ones_like(rates)
    for index, source in enumerate(recipe.sources.values()):
        if source.max_skew and len(rates) > 1:
            others = np.delete(rates, index, axis=0)
            # Two sources can share a hobby, so the keenest of the others is left out too.
            usual = (others.sum(axis=0) - others.max(axis=0) * (len(others) > 2)) / len(others)
            allowed = source.max_skew * usual + _CHANCE_RATE + 1 / census.counts[index].sum()
            shares[index] = np.where(census.is_word, allowed / np.maximum(rates[index], allowed), 1)
    return shares
