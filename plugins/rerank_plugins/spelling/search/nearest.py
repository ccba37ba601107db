"""Widening a search until the likely words are found, so that an easy word costs little."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rerank_plugins.spelling.search.alphabet import END, UNIT, Alphabet, Array
from rerank_plugins.spelling.search.errors import edits_from
from rerank_plugins.spelling.search.graph import Graph
from rerank_plugins.spelling.search.walk import LONGEST, Walk

_FIRST_REACH = 9 * UNIT
_WIDENING = 4 * UNIT
_UNBOUNDED = 1000


class Effort(NamedTuple):
    count: int
    """The most words to return."""
    beam: float
    """How much more than the best misspelt reading a word may cost in all."""
    reach: float
    """The most that its error may cost."""
    edges: int
    """The search is not widened again once it has tried this many edges."""


class Shelf(NamedTuple):
    """A graph, and a cost that all its words bear."""

    graph: Graph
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
        shelves: Sequence[Shelf],
        effort: Effort,
        whole: bool = True,
        under: float = _UNBOUNDED,
    ) -> list[Near]:
        """The likeliest words to be typed so, or to be begun so, best first. Each costs `under` that in all."""
        if len(typed) > LONGEST - 4:
            return []
        walk = Walk(self._edits, self._alphabet.encode(END + typed + END * whole))
        bound, furthest = math.ceil(under * UNIT) - 1, round(effort.reach * UNIT)
        reach = min(_FIRST_REACH, furthest)
        while True:
            found = [
                match
                for graph, base in shelves
                for match in walk.within(*graph, round(base * UNIT), reach, bound)
            ]
            if totals := [error + cost for error, cost, _, _ in found if error]:
                bound = min(bound, min(totals) + round(effort.beam * UNIT))
            if reach == furthest or walk.visited > effort.edges:
                break
            reach = min(reach + _WIDENING, furthest)
        found.sort(key=lambda match: (match[0] + match[1], match[2]))
        return [
            Near(self._alphabet.decode(letters), error / UNIT, cost / UNIT, note)
            for error, cost, letters, note in found[: effort.count]
            if error + cost <= bound or not error
        ]
