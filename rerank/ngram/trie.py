"""A back-off model as plain arrays: the form in which it is estimated, pruned, imported and exported."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rerank.model.arrays import Array


@dataclass
class Level:
    """The contexts of one length, in order of (parent, word), and their entries, by (context, word).

    A context's parent, in the level before, lacks its oldest word. Scores are natural logarithms.
    """

    parent: Array
    oldest_word: Array
    backoff: Array
    context: Array
    word: Array
    score: Array

    def selected(self, parents: Array, contexts: Array, entries: Array) -> "Level":
        """What three masks keep: one over the level before, one over these contexts, one over the entries."""
        return Level(
            _renumbered(parents)[self.parent[contexts]],
            self.oldest_word[contexts],
            self.backoff[contexts],
            _renumbered(contexts)[self.context[entries]],
            self.word[entries],
            self.score[entries],
        )


Trie = list[Level]
"""Level n has the contexts of n words. Level 0 has just the root, with an entry for every word."""


def root_level(scores: Array) -> Level:
    one, words = np.zeros(1, np.int32), np.arange(len(scores), dtype=np.int32)
    return Level(one, one, np.zeros(1), np.zeros_like(words), words, scores)


def pairs(major: Array, minor: Array) -> Array:
    """One sortable integer for each pair of non-negative 32-bit ones."""
    joined: Array = major.astype(np.int64) << 32 | minor
    return joined


def distinct_pairs(major: Array, minor: Array) -> tuple[Array, Array, Array]:
    """The distinct pairs in order, as two columns, and the index among them of each pair given."""
    order = _stable_order(minor)
    order = order[_stable_order(major[order])]
    major, minor = major[order], minor[order]
    is_new = np.ones(len(order), bool)
    is_new[1:] = (major[1:] != major[:-1]) | (minor[1:] != minor[:-1])
    index = np.empty(len(order), np.int32)
    index[order] = np.cumsum(is_new, dtype=np.int32) - 1
    return major[is_new].astype(np.int32), minor[is_new].astype(np.int32), index


def _stable_order(keys: Array) -> Array:
    """Sorting each key with its position is several times quicker than `argsort`."""
    packed = pairs(keys, np.arange(len(keys), dtype=np.int32))
    packed.sort()
    return packed.astype(np.int32)


def joined(shards: Sequence[Trie]) -> Trie:
    """One trie from several that share a root, and whose newest context words ascend from one to the next."""
    trie = [shards[0][0]]
    parent_offsets = np.zeros(len(shards), np.int32)
    for levels in list(zip(*shards, strict=True))[1:]:
        offsets = np.cumsum([0, *(len(level.parent) for level in levels[:-1])], dtype=np.int32)
        trie.append(
            Level(
                np.concatenate([level.parent + at for level, at in zip(levels, parent_offsets, strict=True)]),
                np.concatenate([level.oldest_word for level in levels]),
                np.concatenate([level.backoff for level in levels]),
                np.concatenate([level.context + at for level, at in zip(levels, offsets, strict=True)]),
                np.concatenate([level.word for level in levels]),
                np.concatenate([level.score for level in levels]),
            )
        )
        parent_offsets = offsets
    return trie


def positions(sorted_keys: Array, keys: Array) -> Array:
    """Where each key stands among `sorted_keys`, or -1."""
    if not len(sorted_keys):
        return np.full(len(keys), -1)
    index = np.minimum(np.searchsorted(sorted_keys, keys), len(sorted_keys) - 1)
    return np.where(sorted_keys[index] == keys, index, -1)


def scores_at(trie: Trie, depth: int, contexts: Array, words: Array) -> Array:
    """The score of each word after its context of level `depth`, backing off as needed."""
    level = trie[depth]
    entries = words if depth == 0 else positions(pairs(level.context, level.word), pairs(contexts, words))
    missing = entries < 0
    scores = np.empty(len(words))
    scores[~missing] = level.score[entries[~missing]]
    if missing.any():
        shorter = scores_at(trie, depth - 1, level.parent[contexts[missing]], words[missing])
        scores[missing] = level.backoff[contexts[missing]] + shorter
    return scores


def _renumbered(kept: Array) -> Array:
    return np.cumsum(kept, dtype=np.int32) - 1
