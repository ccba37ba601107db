"""Words that no list has, but that are built from listed ones: inflections and compounds."""

import functools
import math
from collections.abc import Callable

from rerank_plugins.spelling.habits import Habits

Endings = dict[str, dict[str, float]]
"""The cost of an ending, by what a word loses and then by what it gains."""

SHORTEST_PART = 3
_LISTED_ENDING = 3.0
_JOINING = -2.0
"""The parts of a compound go together more often than two words taken at random."""


class Forms:
    def __init__(
        self,
        cost: Callable[[str], float],
        habits: Habits,
        learned: Endings,
        could_join: Callable[[str, str], bool],
    ) -> None:
        self._listed, self._could_join = cost, could_join
        self.cost = functools.lru_cache(1 << 12)(self._cheapest)
        self._habits, self._joints = habits, habits.joints()
        self._endings: dict[str, list[tuple[str, float]]] = {}
        for lost, prices in [*learned.items(), ("", dict.fromkeys(habits.endings, _LISTED_ENDING))]:
            for gained, price in prices.items():
                self._endings.setdefault(gained, []).append((lost, price))

    def _cheapest(self, key: str, joins: int = 2) -> float:
        """The cost of the cheapest way to build a word; infinite if there is none."""
        best = self._listed(key)
        if best < math.inf:
            return best
        for cut in range(SHORTEST_PART, len(key)):
            for lost, price in self._endings.get(key[cut:], ()):
                best = min(best, self._listed(key[:cut] + lost) + price)
        if best == math.inf and joins and self._habits.links:
            for cut in range(SHORTEST_PART, len(key) - SHORTEST_PART + 1):
                shares_letter = self._habits.no_triples and key[cut] == key[cut - 1]
                head = min(self._as_first_part(key[:end]) for end in {cut, cut + shares_letter})
                if key[cut].isalpha() and head < best and self._could_join(key[:cut], key[cut:]):
                    best = min(best, head + _JOINING + self.cost(key[cut:], joins - 1))
        return best

    def _as_first_part(self, head: str) -> float:
        words = [head.removesuffix(link) + lost for lost, link in self._joints if head.endswith(link)]
        return min(self._listed(word) for word in words if len(word) >= SHORTEST_PART)
