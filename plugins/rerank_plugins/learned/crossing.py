# cython: language_level=3, wraparound=False, annotation_typing=False, auto_pickle=False
"""A crossed model's work at a keystroke. Compiled, with bounds checked: crossing.pxd has the C types."""

import math
from array import array
from collections.abc import Iterable
from typing import Any


class Crossing:
    """Holds no state between calls, so threads can share it."""

    def __init__(self, weights: Any, kinds: Any, places: Any, amounts: Any) -> None:
        """`weights` is [context's feature, word's feature]. A word's kind has `amounts` of those at `places`."""
        self.weights, self.kinds = memoryview(weights), memoryview(kinds)
        self.places, self.amounts = memoryview(places), memoryview(amounts)
        self.width, self.slots = weights.shape[1], places.shape[1]

    def summed(self, rows: list[int]) -> Any:
        """The weight of each feature of a word, in a context of these features."""
        summed = array("d", [0]) * self.width
        for row in rows:
            for at in range(self.width):
                summed[at] += self.weights[row, at]
        return summed

    def log_odds(self, summed: Any, word: int) -> float:
        kind, total = self.kinds[word], 0.0
        for slot in range(self.slots):
            total += summed[self.places[kind, slot]] * self.amounts[kind, slot]
        return min(total, 100.0)

    def lifts(self, summed: Any, words: Iterable[int]) -> list[float]:
        return [math.exp(self.log_odds(summed, word)) for word in words]

    def lifts_in_groups(
        self,
        summed: Any,
        words: Iterable[int],
        groups: Any,
        starts: Any,
        members: Any,
        shares: Any,
        power: float,
    ) -> list[float]:
        """Each word's odds over the mean of its group's, to a power. A word of group 0 gets 1."""
        lifts = []
        for word in words:
            group, usual = groups[word], 1e-100
            for at in range(starts[group], starts[group + 1]):
                usual += shares[at] * math.exp(self.log_odds(summed, members[at]))
            lifts.append(math.exp(power * (self.log_odds(summed, word) - math.log(usual))) if group else 1.0)
        return lifts
