"""Between a trie and flat lists of n-grams, which is how other toolkits see a model."""

from typing import NamedTuple

import numpy as np

from rerank.model.arrays import Array
from rerank.ngram.trie import Level, Trie, distinct_pairs, pairs, positions, root_level, scores_at


class Listing(NamedTuple):
    """The n-grams of one order: a row of ids each, oldest first, with its score and its weight as a context."""

    words: Array
    scores: Array
    backoffs: Array


def from_listings(listings: list[Listing], default_scores: Array) -> Trie:
    """A trie of the listings. `default_scores` serves words with no 1-gram; of repeats, the last counts."""
    root = root_level(default_scores.copy())
    root.score[listings[0].words[:, 0]] = listings[0].scores
    # A context is whatever precedes a word, or has a weight. `reached` follows each one down the trie.
    histories = [listing.words[:, :-1] for listing in listings]
    weighted = [listing.words[listing.backoffs != 0] for listing in listings[:-1]]
    paths = histories + weighted
    reached = [np.zeros(len(path), np.int32) for path in paths]
    trie = [root]
    for depth, listing in enumerate(listings[1:], 1):
        deep = [index for index, path in enumerate(paths) if path.shape[1] >= depth]
        parent, oldest_word, found = distinct_pairs(
            np.concatenate([reached[index] for index in deep]),
            np.concatenate([paths[index][:, -depth] for index in deep]),
        )
        for index in deep:
            reached[index], found = np.split(found, [len(paths[index])])
        backoff, weights = np.zeros(len(parent)), listings[depth - 1].backoffs
        backoff[reached[len(histories) + depth - 1]] = weights[weights != 0]
        context, word, entry = distinct_pairs(reached[depth], listing.words[:, -1])
        score = np.empty(len(word))
        score[entry] = listing.scores
        trie.append(Level(parent, oldest_word, backoff, context, word, score))
    return trie


def to_listings(trie: Trie) -> list[Listing]:
    """The trie's n-grams by order, with each one's beginning and end, which readers expect even if pruned.

    They get the score that backing off gives, which changes no probability.
    """
    histories = [np.empty((1, 0), np.int32)]
    for level in trie[1:]:
        histories.append(np.column_stack([level.oldest_word, histories[-1][level.parent]]))
    listings: list[Listing] = []
    for depth, level in reversed(list(enumerate(trie))):
        rows = [np.column_stack([histories[depth][level.context], level.word])]
        if listings:
            rows += [histories[depth + 1], listings[-1].words[:, :-1], listings[-1].words[:, 1:]]
        words = _distinct_rows(np.concatenate(rows))
        listings.append(Listing(words, _scores(trie, words), _backoffs(trie, words)))
    return listings[::-1]


def _distinct_rows(rows: Array) -> Array:
    rows = rows[np.lexsort(rows.T[::-1])]
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    distinct: Array = rows[is_new]
    return distinct


def _longest_contexts(trie: Trie, histories: Array) -> tuple[Array, Array]:
    """For each row, the length and the index of the longest context that it ends in."""
    depths, contexts = np.zeros((2, len(histories)), np.int64)
    for depth, level in enumerate(trie[1 : histories.shape[1] + 1], 1):
        found = positions(pairs(level.parent, level.oldest_word), pairs(contexts, histories[:, -depth]))
        deeper = (found >= 0) & (depths == depth - 1)
        depths[deeper], contexts[deeper] = depth, found[deeper]
    return depths, contexts


def _scores(trie: Trie, rows: Array) -> Array:
    depths, contexts = _longest_contexts(trie, rows[:, :-1])
    scores = np.empty(len(rows))
    for depth in range(rows.shape[1]):
        at = depths == depth
        scores[at] = scores_at(trie, depth, contexts[at], rows[at, -1])
    return scores


def _backoffs(trie: Trie, rows: Array) -> Array:
    backoffs = np.zeros(len(rows))
    if rows.shape[1] < len(trie):
        depths, contexts = _longest_contexts(trie, rows)
        whole = depths == rows.shape[1]
        backoffs[whole] = trie[rows.shape[1]].backoff[contexts[whole]]
    return backoffs
