"""What follows each of some texts, computed in one batch, as a tree, from as much as the cache has of them."""

from collections import OrderedDict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import regex

import rerank
from rerank_plugins.transformer.llama import SEQUENCES, Input, Session
from rerank_plugins.transformer.prompt import Pieces

MOST_PATHS = SEQUENCES - 4
"""In one call. The other sequences keep the texts of a moment ago."""

_REMEMBERED = 48
"""Distributions, each of 4 bytes a piece of the model."""
_GOES_ON = regex.compile(r"['’]?[\p{L}\p{M}]|$")
"""The start of a piece that lengthens a word. A piece with no whole character is mostly part of a letter."""


class Next(NamedTuple):
    probabilities: rerank.Array
    """Of each piece."""
    word_ends: float
    """The sum of those that do not lengthen the word before them."""


class PrefixCache:
    def __init__(self, session: Session, spellings: Sequence[bytes]) -> None:
        self._session = session
        texts = (spelling.decode("utf-8", "ignore") for spelling in spellings)
        self._ends_word = np.array([not _GOES_ON.match(text) for text in texts], np.float32)
        self._known: OrderedDict[Pieces, Next] = OrderedDict()
        self._held: dict[int, Pieces] = dict.fromkeys(range(SEQUENCES), ())
        """What each sequence has keys and values for, the longest unused first."""

    def after(self, paths: Collection[Pieces]) -> dict[Pieces, Next]:
        """The distribution after each of at most `MOST_PATHS` texts."""
        missing = [path for path in paths if path not in self._known]
        if missing and not self._computed(missing):
            self._keep_only(_shared_beginning(missing))
            if not self._computed(missing):
                raise rerank.RerankError("The text does not fit the transformer's cache.")
        for path in paths:
            self._known.move_to_end(path)
        while len(self._known) > _REMEMBERED:
            self._known.popitem(last=False)
        return {path: self._known[path] for path in paths}

    def _computed(self, paths: list[Pieces]) -> bool:
        """Give each leaf a sequence, and decode each node that is new once, for all the leaves below it."""
        leaves = [leaf for leaf in paths if not any(_is_above(leaf, other) for other in paths)]
        nodes: dict[Pieces, list[int]] = {}
        grown = {}
        for leaf in leaves:
            highest = min(len(path) for path in paths if leaf[: len(path)] == path)
            sequence = self._branch(leaf[: highest - 1])
            grown[sequence] = leaf
            for length in range(len(self._held[sequence]) + 1, len(leaf) + 1):
                nodes.setdefault(leaf[:length], []).append(sequence)
        order = sorted(nodes, key=len)
        logits = self._session.decode(
            [Input(node[-1], len(node) - 1, nodes[node], node in paths) for node in order]
        )
        if logits is None:
            return False
        self._held |= grown
        self._known.update(
            zip((node for node in order if node in paths), map(self._next, logits), strict=True)
        )
        return True

    def _branch(self, path: Pieces) -> int:
        """The longest unused sequence, now holding as much of `path` as any sequence has."""
        length, donor = max((len(_shared_beginning([held, path])), each) for each, held in self._held.items())
        sequence = next(iter(self._held))
        self._session.share(donor, sequence, length)
        del self._held[sequence]
        self._held[sequence] = path[:length]
        return sequence

    def _keep_only(self, path: Pieces) -> None:
        kept = self._branch(path)
        for sequence in self._held.keys() - {kept}:
            self._session.share(sequence, sequence, 0)
            self._held[sequence] = ()

    def _next(self, logits: rerank.Array) -> Next:
        odds = np.exp(logits - logits.max())
        odds /= odds.sum()
        return Next(odds, float(np.einsum("p,p->", odds, self._ends_word)))


def _is_above(path: Pieces, other: Pieces) -> bool:
    return len(path) < len(other) and other[: len(path)] == path


def _shared_beginning(paths: Iterable[Pieces]) -> Pieces:
    first, *_, last = sorted([*paths] * 2)
    pairs = enumerate(zip(first, last, strict=False))
    return first[: next((at for at, (one, other) in pairs if one != other), len(first))]
