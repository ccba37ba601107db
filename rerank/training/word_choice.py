"""Choosing the vocabulary, and subsampling the words that a source overuses."""

from collections.abc import Sequence

import numpy as np

from rerank.filters.offensive import WordList
from rerank.model.arrays import Array
from rerank.text.language import Language
from rerank.text.tokens import LONGEST_WORD
from rerank.text.vocabulary import BAD, RESERVED, Vocabulary
from rerank.training.recipe import Recipe
from rerank.training.vetting import Vetting
from rerank.training.word_counts import WordCounts

_CHANCE_RATE = 2e-6
"""Any word may be this frequent in one source without being that source's hobby."""


def choose_vocabulary(
    word_counts: WordCounts, recipe: Recipe, weights: Array, vetting: Vetting, language: Language
) -> Vocabulary:
    """The likeliest tokens under the sources' `weights` and the word lists, of those that the recipe lets in."""
    rules, keys = recipe.words, word_counts.keys
    general = np.array([not source.jargon for source in recipe.sources.values()])
    general |= not general.any()
    edited = general & [not source.unedited for source in recipe.sources.values()]
    edited = edited if edited.any() else general
    in_edited, in_any = (
        np.count_nonzero(each, axis=0) for each in (word_counts.counts[edited], word_counts.counts)
    )
    listed = listed = np.array([word_counts.listed.shares.get(key, 0.0) for key in keys])
    eligible = word_counts.counts[edited].sum(axis=0) >= rules.min_count
    eligible |= (word_counts.counts[general].sum(axis=0) >= rules.min_count) & list(
        map(vetting.may_pass, keys, in_any)
    )
    eligible &= in_any >= rules.min_sources
    eligible |= listed > 0
    eligible &= np.array([len(key) <= LONGEST_WORD and key not in RESERVED for key in word_counts.keys])
    eligible[
        [word_counts.index[key] for key in map(language.fold, rules.drop) if key in word_counts.index]
    ] = False
    # Half the say goes by size: a source that the dev text has no use for still knows real words.
    sizes = word_counts.counts.sum(axis=1)
    say = weights + sizes / sizes.sum()
    likelihood = say @ (word_counts.rates() * kept_shares(word_counts, recipe)) + listed
    ranked = sorted(np.flatnonzero(eligible).tolist(), key=lambda at: (-likelihood[at], keys[at]))
    votes = np.where(edited, 1.0, 0.1) / np.sqrt(sizes)
    spelt = dict(zip(ranked, word_counts.spellings([keys[at] for at in ranked], votes), strict=True))
    chosen = [
        at
        for at in ranked
        if listed[at]
        or not word_counts.is_word[at]
        or vetting.passes(keys[at], spelt[at], in_edited[at], in_any[at])
    ][: rules.limit]
    symbols = [keys[at] for at in chosen if not word_counts.is_word[at]]
    words = _with_unelided(vetting.with_kept(spelt[at] for at in chosen if word_counts.is_word[at]), language)
    return Vocabulary.of([*symbols, *words], language)


def _with_unelided(words: list[str], language: Language) -> list[str]:
    """The words, and `orange` if they have only `l'orange`."""
    rests = [rest for elided, rest in map(language.split_elision, words) if elided]
    return list({language.fold(word): word for word in [*rests, *words]}.values()) if rests else words


def kept_shares(word_counts: WordCounts, recipe: Recipe) -> Array:
    """For each source and key, the share of its occurrences to learn from.

    Under `max_skew`, a word may be at most that many times as frequent as it is in the other sources.
    """
    rates = word_counts.rates()
    shares = np.ones_like(rates)
    for index, source in enumerate(recipe.sources.values()):
        if source.max_skew and len(rates) > 1:
            others = np.delete(rates, index, axis=0)
            # Two sources can share a hobby, so the keenest of the others is left out too.
            usual = (others.sum(axis=0) - others.max(axis=0) * (len(others) > 2)) / len(others)
            allowed = source.max_skew * usual + _CHANCE_RATE + 1 / word_counts.counts[index].sum()
            shares[index] = np.where(word_counts.is_word, allowed / np.maximum(rates[index], allowed), 1)
    return shares


def tag_bad_words(vocabulary: Vocabulary, keys: Sequence[str]) -> tuple[Vocabulary, Array]:
    """The vocabulary with `<bad>` in place of the filter's words, and the id in it of each of `keys`."""
    is_clean = WordList(vocabulary.language.code).is_clean
    clean = [word for word, key in zip(vocabulary.spellings, vocabulary.keys, strict=True) if is_clean(key)]
    tagged = Vocabulary.of([*clean, BAD], vocabulary.language)
    return tagged, np.array([tagged.id_of(key if is_clean(key) else BAD) for key in keys], np.int32)
