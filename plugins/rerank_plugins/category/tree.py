"""The tree of category histories, which gives P(category | history)."""

import functools
from collections.abc import Mapping, Sequence

import numpy as np

from rerank import Array
from rerank_plugins.category.counts import decode, starts_of

START = 0
"""The category of what comes before a sentence."""

Shares = Sequence[tuple[int, float]]
"""A word's categories, each with P(category | word)."""

_ROOT = 0


class HistoryTree:
    """Nodes are numbered breadth first. A child's history is its parent's and one older category, its `label`.

    A node has some `children` and some `entries`. An entry is a category that was seen to come `next`, with
    its discounted count, `seen`. What was discounted is the node's `spare`, and is shared as in its parent.
    """

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.arrays = arrays
        self._first_child = starts_of(arrays["children"], first=1)
        self._first_entry = starts_of(arrays["entries"])
        self._node = functools.lru_cache(1024)(self._read_node)

    def after(self, words: Sequence[Shares], node: int = _ROOT) -> Array:
        """P(category | words), newest word first: equations 4 and 5.

        Each way of categorising the words counts for the product of its shares, at the deepest node it reaches.
        """
        own, children = self._node(node)
        if not words or not children:
            return own
        deeper = [(children[category], share) for category, share in words[0] if category in children]
        mixed = own * max(1 - sum(share for _, share in deeper), 0.0)
        for child, share in deeper:
            mixed += share * self.after(words[1:], child)
        return mixed

    def _read_node(self, node: int) -> tuple[Array, dict[int, int]]:
        """Its probability for each category, and its children by label."""
        entries = slice(*self._first_entry[node : node + 2])
        counts = decode(self.arrays["seen"][entries])
        if node != _ROOT:
            parent = int(np.searchsorted(self._first_child, node, "right")) - 1
            seen, counts = counts, self._node(parent)[0] * decode(self.arrays["spare"][node])
            counts[self.arrays["next"][entries]] += seen
        children = range(*self._first_child[node : node + 2])
        labels = self.arrays["label"][children.start : children.stop].tolist()
        return counts / counts.sum(), dict(zip(labels, children, strict=True))
