"""Growing the tree of histories, a level at a time."""

from typing import NamedTuple

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.category.counts import discount, encode, narrowed
from rerank_plugins.category.tree import START, HistoryTree


class Pruning(NamedTuple):
    min_count: int
    """How often a category must follow a history to get an entry."""
    min_gain: float | None
    """The nats of leave-one-out likelihood that a node must add for each of its entries, to stay and to have
    children. With None there is no such test."""


class _Level(NamedTuple):
    """Columns by node, and then by entry. Parents are numbered within the level before."""

    parent: Array
    label: Array
    entries: Array
    spare: Array
    next: Array
    seen: Array


class _Tokens(NamedTuple):
    """The tokens whose history reaches the newest level."""

    row: Array
    node: Array
    left_out: Array
    """The probability of the token's category at its node, had the token not been counted."""


def grow(categories: Array, places: Array, size: int, depth: int, pruning: Pruning) -> HistoryTree:
    """From each token's category, which is below `size`, and its place in its sentence."""
    counts, zero = np.bincount(categories, minlength=size) + 1.0, np.zeros(1, int)
    levels = [_Level(zero, zero, zero + size, np.ones(1), np.arange(size), counts)]
    left_out = (counts[categories] - 1) / (counts.sum() - 1)
    tokens = _Tokens(np.arange(len(categories)), np.zeros(len(categories), int), left_out)
    for back in rerank.show_progress(range(1, depth + 1), "Growing the category tree"):
        tokens = _Tokens(*(column[places[tokens.row] >= back - 1] for column in tokens))
        older = np.where(places[tokens.row] >= back, categories[np.maximum(tokens.row - back, 0)], START)
        level, tokens = _next_level(tokens, older, categories[tokens.row], size, pruning)
        levels.append(level)
    return _packed(levels)


def _next_level(
    tokens: _Tokens, older: Array, outcomes: Array, size: int, pruning: Pruning
) -> tuple[_Level, _Tokens]:
    histories, node, totals = np.unique(tokens.node * size + older, return_inverse=True, return_counts=True)
    pairs, entry, counts = np.unique(node * size + outcomes, return_inverse=True, return_counts=True)
    taken, owner = discount(counts), pairs // size
    seen, seen_without = (
        np.where(each >= pruning.min_count, each - taken, 0) for each in (counts, counts - 1)
    )
    spare = totals - np.bincount(owner, seen)
    spare_without = spare[owner] - 1 + seen - seen_without
    rest = totals[node] - 1
    mass = seen_without[entry] + spare_without[entry] * tokens.left_out
    left_out = np.where(rest > 0, mass / np.maximum(rest, 1), tokens.left_out)
    entries = np.bincount(owner, seen > 0).astype(int)
    kept = entries > 0
    if pruning.min_gain is not None:
        kept &= np.bincount(node, np.log(left_out / tokens.left_out)) > pruning.min_gain * entries
    stored, staying = kept[owner] & (seen > 0), kept[node]
    parents, labels = np.divmod(histories[kept], size)
    level = _Level(parents, labels, entries[kept], spare[kept], pairs[stored] % size, seen[stored])
    return level, _Tokens(tokens.row[staying], (np.cumsum(kept) - 1)[node[staying]], left_out[staying])


def _packed(levels: list[_Level]) -> HistoryTree:
    below = [*(level.parent for level in levels[1:]), np.zeros(0, int)]
    children = [
        np.bincount(each, minlength=len(level.label)) for level, each in zip(levels, below, strict=True)
    ]
    whole = _Level(*map(np.concatenate, zip(*levels, strict=True)))
    return HistoryTree(
        {
            "label": narrowed(whole.label),
            "children": narrowed(np.concatenate(children)),
            "entries": narrowed(whole.entries),
            "spare": encode(whole.spare),
            "next": narrowed(whole.next),
            "seen": encode(whole.seen),
        }
    )
