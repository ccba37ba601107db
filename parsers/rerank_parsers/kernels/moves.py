# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, cpow=True, annotation_typing=False, auto_pickle=False
"""The probabilities of a parser's moves. Parsing spends most of its time here, so lookups never branch."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from rerank_parsers.kernels.extractor import Extractor
from rerank_parsers.kernels.layout import ATTACHED_SALT, HEAD
from rerank_parsers.kernels.state import State

if TYPE_CHECKING:
    from rerank_parsers.weights import MoveWeights

# A power of this compiles to a C call, which math.exp does not.
_E = math.e


class MoveScorer:
    """Weighs Shift, Right-Arc and the one legal pop. `MoveWeights` describes the table.

    It keeps the last results, so each thread needs its own.
    """

    def __init__(self, weights: MoveWeights) -> None:
        self.extractor = Extractor(weights.feature_model)
        self.slots = weights.slots.data
        self.scale = weights.scale
        self.shift_sum = self.right_arc_sum = self.pop_sum = 0
        self.shift = self.right_arc = self.pop = 0.0

    def weigh(self, state: State) -> None:
        """Set `shift`, `right_arc` and `pop` to their probabilities."""
        self.begin(state, self.extractor.count)
        self.conclude(state)

    def begin(self, state: State, end: int) -> None:
        """Set the sums from the features before `end`."""
        self.shift_sum = self.right_arc_sum = self.pop_sum = 0
        self.extractor.locate(state)
        self.extractor.read(state)
        self.add(state, 0, end)

    def add(self, state: State, first: int, end: int) -> None:
        """Add the weights of a range of features to the sums."""
        self.extractor.combine(first, end)
        salt = ATTACHED_SALT if state.get(state.top, HEAD) else 0
        bucket_count = len(self.slots) // 2
        shift = right_arc = pop = 0
        for feature in range(first, end):
            key = self.extractor.keys[feature] ^ salt
            bucket = (key >> 32) * bucket_count >> 32
            fingerprint = key >> 24 & 0xFF
            one = self.slots[2 * bucket]
            other = self.slots[2 * bucket + 1]
            slot = one * (one >> 24 == fingerprint) | other * (other >> 24 == fingerprint)
            shift += _signed(slot & 0xFF)
            right_arc += _signed(slot >> 8 & 0xFF)
            pop += _signed(slot >> 16 & 0xFF)
        self.shift_sum += shift
        self.right_arc_sum += right_arc
        self.pop_sum += pop

    def conclude(self, state: State) -> None:
        """Turn the sums into probabilities as liblinear does: each move's sigmoid, over the sum of them all."""
        if not state.top:
            self.shift, self.right_arc, self.pop = 1.0, 0.0, 0.0
            return
        shift = self._sigmoid(self.shift_sum)
        right_arc = self._sigmoid(self.right_arc_sum)
        pop = self._sigmoid(self.pop_sum)
        total = shift + right_arc + pop
        self.shift, self.right_arc, self.pop = shift / total, right_arc / total, pop / total

    def _sigmoid(self, score: int) -> float:
        odds_against: float = _E ** min(-self.scale * score, 100.0)
        return 1.0 / (1.0 + odds_against)


def _signed(byte: int) -> int:
    return (byte ^ 128) - 128
