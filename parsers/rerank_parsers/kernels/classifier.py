# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, cpow=True, annotation_typing=False, auto_pickle=False
"""Linear classifiers over hashed features, with one byte for each weight."""

from __future__ import annotations

import math
from array import array
from typing import TYPE_CHECKING

from rerank_parsers.kernels.extractor import Extractor
from rerank_parsers.kernels.layout import MAX_CLASSES
from rerank_parsers.kernels.state import State

if TYPE_CHECKING:
    from rerank_parsers.weights import Weights

# A power of this compiles to a C call, which math.exp does not.
_E = math.e


class Classifier:
    """Chooses among the classes of one of its choice sets. `Weights` describes the arrays.

    It keeps the last scores, so each thread needs its own.
    """

    def __init__(self, weights: Weights) -> None:
        self.extractor = Extractor(weights.feature_model)
        self.buckets = weights.buckets.data
        self.entries = weights.entries.data
        self.choice_starts = weights.choice_starts.data
        self.choices = weights.choices.data
        self.scale = weights.scale
        self.classes = int(weights.choices.max()) + 1
        self.scores = array("i", [0]) * MAX_CLASSES
        self.spans = array("I", [0]) * (2 * weights.feature_model.count)

    def score(self, state: State, end: int) -> None:
        """Set `scores` from the features before `end`."""
        for answer in range(self.classes):
            self.scores[answer] = 0
        self.extractor.locate(state)
        self.extractor.read(state)
        self.add(0, end)

    def add(self, first: int, end: int) -> None:
        """Add the weights of a range of features to `scores`."""
        self.extractor.combine(first, end)
        bucket_count = len(self.buckets) - 1
        # In a loop of their own, these cache misses overlap.
        for feature in range(first, end):
            bucket = (self.extractor.keys[feature] >> 32) * bucket_count >> 32
            self.spans[2 * feature] = self.buckets[bucket]
            self.spans[2 * feature + 1] = self.buckets[bucket + 1]
        for feature in range(first, end):
            fingerprint = self.extractor.keys[feature] >> 16 & 0xFFFF
            for index in range(self.spans[2 * feature], self.spans[2 * feature + 1]):
                entry = self.entries[index]
                weight = entry & 0xFF
                # Multiplying costs less than a branch that cannot be predicted.
                self.scores[entry >> 8 & 0xFF] += (weight - 128) * (entry >> 16 == fingerprint)

    def choose(self, state: State, choice_set: int) -> int:
        first = self.choice_starts[choice_set]
        end = self.choice_starts[choice_set + 1]
        best = self.choices[first]
        if end - first > 1:
            self.score(state, self.extractor.count)
            for index in range(first + 1, end):
                if self.scores[self.choices[index]] > self.scores[best]:
                    best = self.choices[index]
        return best

    def sigmoid(self, answer: int) -> float:
        """The probability of a class against the rest. As in liblinear, callers divide by the sum."""
        odds_against: float = _E ** min(-self.scale * self.scores[answer], 100.0)
        return 1.0 / (1.0 + odds_against)
