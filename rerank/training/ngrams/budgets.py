"""Keeping a set number of n-grams of each order, none of them without its context."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from rerank.model.arrays import Array
from rerank.ngram.trie import Trie, pairs, positions
from rerank.training.ngrams.pruning import ScoredTrie, ranked

_DROPPED = np.float32(-np.inf)


def within_budgets(scored: ScoredTrie, budgets: Sequence[int]) -> ScoredTrie:
    """The best n-grams of each order from 2 on, among those whose context was kept at the order before.

    None is left worth more than its context, so further pruning makes no orphans either.
    """
    shorter = np.full(len(scored.trie[0].word), np.inf, np.float32)
    pruning_scores = []
    for depth, (own, contexts) in enumerate(zip(scored.entries, _as_entries(scored.trie), strict=True)):
        support = np.append(shorter, _DROPPED)[contexts[scored.trie[depth + 1].context]]
        shorter = np.minimum(own, support)
        if depth < len(budgets):
            eligible = np.flatnonzero(support > _DROPPED)
            shorter[eligible[np.argsort(-own[eligible], kind="stable")[budgets[depth] :]]] = _DROPPED
        pruning_scores.append(shorter)
    return ranked(scored.trie, pruning_scores).above(-np.inf)


def _as_entries(trie: Trie) -> Iterator[Array]:
    """For each level from 1 on, where each context stands among the entries of the level before, or -1."""
    if len(trie) == 1:
        return
    # A context is its newest word after a `head`, which is a context of the level before.
    newest, head = trie[1].oldest_word, trie[1].parent
    yield newest
    for before, level in itertools.pairwise(trie[1:]):
        newest = newest[level.parent]
        head = positions(
            pairs(before.parent, before.oldest_word), pairs(head[level.parent], level.oldest_word)
        )
        yield positions(pairs(before.context, before.word), pairs(head, newest))
