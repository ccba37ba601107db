"""Beam search for the words that a typed one is likeliest to stand for."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rerank import Array
from rerank_plugins.spelling.search.alphabet import END, UNIT, Alphabet
from rerank_plugins.spelling.search.dawg import Dawg
from rerank_plugins.spelling.search.errors import edits_from
from rerank_plugins.spelling.search.walk import LONGEST, Walk

_UNBOUNDED = 100
_SCOUTING_BEAM = 2 * UNIT


class SearchLimits(NamedTuple):
    """How far a search goes. A word's total is the cost of the word and of the error together."""

    most_words: int
    reach: float
    """The most that an error may cost."""
    beam: float = _UNBOUNDED
    """How far a total may fall behind the best, at any letter. The search is exact without one."""
    sure: float = 0.0
    """An error that costs no more is exempt from the beam, however rare its word."""


class WeightedLexicon(NamedTuple):
    """A graph, and a cost that all its words bear."""

    graph: Dawg
    base: float = 0.0


class Near(NamedTuple):
    key: str
    error: float
    cost: float
    """Of the word itself, with no context."""
    note: int


class Finder:
    def __init__(self, alphabet: Alphabet, errors: Mapping[str, Array]) -> None:
        self._alphabet = alphabet
        self._edits = edits_from(errors, alphabet)

    def nearest(
        self,
        typed: str,
        lexicons: Sequence[WeightedLexicon],
        limits: SearchLimits,
        whole: bool = True,
        under: float = _UNBOUNDED,
    ) -> list[Near]:
        """The likeliest words to be typed so, or to be begun so, best first. Each total is `under` that."""
        if len(typed) > LONGEST - 4:
            return []
        letters = self._alphabet.encode(END + typed + END * whole)
        bound = math.ceil(min(under, _UNBOUNDED) * UNIT) - 1
        walk = Walk(self._edits, letters, round(limits.reach * UNIT), bound, limits.most_words)
        graphs = [(graph.letters, graph.links, round(base * UNIT)) for graph, base in lexicons]
        if limits.beam < _UNBOUNDED:
            walk.within(graphs, _SCOUTING_BEAM, 0)  # It finds totals to measure the others by.
        found = walk.within(graphs, round(limits.beam * UNIT), round(limits.sure * UNIT))
        found.sort(key=lambda match: (match[0] + match[1], match[2]))
        return [
            Near(self._alphabet.decode(letters), error / UNIT, cost / UNIT, note)
            for error, cost, letters, note in found[: limits.most_words]
        ]
