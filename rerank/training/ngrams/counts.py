"""Counting one shard's n-grams, for each source, over the union of them all."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rerank.model.arrays import Array
from rerank.ngram.trie import distinct_pairs
from rerank.text.vocabulary import START
from rerank.training.ngrams.shards import NO_WORD


@dataclass
class Grams:
    """The contexts and entries of one trie level, and which of them each row fell on."""

    parent: Array
    oldest_word: Array
    context: Array
    word: Array
    shorter: Array
    """For each entry, the one in the level before that lacks its oldest word."""
    row_entries: Array
    row_sources: Array

    def entries_of(self, source: int) -> Array:
        start, end = np.searchsorted(self.row_sources, [source, source + 1])
        return self.row_entries[start:end]


class Counts(NamedTuple):
    """The entries of one level that a source has."""

    entries: Array
    raw: Array
    adjusted: Array
    """Kneser-Ney's count: of distinct words before the n-gram, where there can be any."""


def find_grams(rows: Array, sources: Array, words: int) -> list[Grams]:
    """The levels of a shard. The root level has an entry for every word."""
    one, every_word = np.zeros(1, np.int32), np.arange(words, dtype=np.int32)
    levels = [Grams(one, one, np.zeros_like(every_word), every_word, every_word, rows[:, 0], sources)]
    contexts, entries = np.zeros(len(rows), np.int32), rows[:, 0]
    for depth in range(1, rows.shape[1]):
        deep = rows[:, depth] != NO_WORD
        if not deep.all():
            rows, sources, contexts, entries = (
                each.compress(deep, axis=0) for each in (rows, sources, contexts, entries)
            )
        shorter_entries = entries
        parent, oldest_word, contexts = distinct_pairs(contexts, rows[:, depth])
        context, word, entries = distinct_pairs(contexts, rows[:, 0])
        shorter = np.empty(len(word), np.int32)
        shorter[entries] = shorter_entries
        levels.append(Grams(parent, oldest_word, context, word, shorter, entries, sources))
    return levels


def count(levels: list[Grams], source: int) -> list[Counts]:
    """A source's counts at each level."""
    counted: list[Counts] = []
    extensions = None
    for level in reversed(levels):
        entries, raw = np.unique(level.entries_of(source), return_counts=True)
        adjusted = raw
        if extensions is not None:
            extended = np.bincount(np.searchsorted(entries, extensions), minlength=len(entries))
            adjusted = np.where(level.oldest_word[level.context[entries]] == START, raw, extended)
        counted.append(Counts(entries, raw, adjusted))
        extensions = level.shorter[entries]
    return counted[::-1]


@dataclass
class Totals:
    """What smoothing needs to know of all shards together, for each source."""

    raw: Array
    adjusted: Array
    counts_of_counts: Array
    """[source, level, c]: how many entries have the adjusted count c, up to 4. Level 0 is not kept here."""

    @classmethod
    def of(cls, levels: list[Grams], sources: int) -> "Totals":
        raw, adjusted = np.zeros((2, sources, len(levels[0].word)), np.int32)
        counts_of_counts = np.zeros((sources, len(levels), 6), np.int64)
        for source in range(sources):
            unigrams, *longer = count(levels, source)
            raw[source, unigrams.entries], adjusted[source, unigrams.entries] = (
                unigrams.raw,
                unigrams.adjusted,
            )
            for depth, counts in enumerate(longer, 1):
                counts_of_counts[source, depth] = count_counts(counts.adjusted)
        return cls(raw, adjusted, counts_of_counts)

    def __add__(self, other: "Totals") -> "Totals":
        return Totals(
            self.raw + other.raw,
            self.adjusted + other.adjusted,
            self.counts_of_counts + other.counts_of_counts,
        )


def count_counts(counts: Array) -> Array:
    return np.bincount(np.minimum(counts, 5), minlength=6)
