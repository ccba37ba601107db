# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""A linear classifier for many classes, such as tags or labels, over hashed features."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING

from rerank_parsers.kernels.extractor import Extractor
from rerank_parsers.kernels.layout import MAX_CLASSES
from rerank_parsers.kernels.state import State

if TYPE_CHECKING:
    from rerank_parsers.weights import ClassWeights


class Classifier:
    """Chooses among the classes of one of its choice sets. `ClassWeights` describes the arrays.

    It keeps scratch values, so each thread needs its own.
    """

    def __init__(self, weights: ClassWeights) -> None:
        self.extractor = Extractor(weights.feature_model)
        self.buckets = weights.buckets.data
        self.entries = weights.entries.data
        self.choice_starts = weights.choice_starts.data
        self.choices = weights.choices.data
        self.scores = array("i", [0]) * MAX_CLASSES
        self.spans = array("I", [0]) * (3 * weights.feature_model.count)

    def choose(self, state: State, choice_set: int) -> int:
        first = self.choice_starts[choice_set]
        end = self.choice_starts[choice_set + 1]
        best = self.choices[first]
        if end - first > 1:
            self._score(state)
            for index in range(first + 1, end):
                if self.scores[self.choices[index]] > self.scores[best]:
                    best = self.choices[index]
        return best

    def _score(self, state: State) -> None:
        extractor = self.extractor
        extractor.extract(state)
        for answer in range(MAX_CLASSES):
            self.scores[answer] = 0
        bucket_count = len(self.buckets) - 1
        # In a loop without branches cache misses overlap, so this one also touches each bucket's entries.
        for feature in range(extractor.count):
            bucket = (extractor.keys[feature] >> 32) * bucket_count >> 32
            self.spans[3 * feature] = self.buckets[bucket]
            self.spans[3 * feature + 1] = self.buckets[bucket + 1]
            self.spans[3 * feature + 2] = self.entries[self.buckets[bucket]]
        for feature in range(extractor.count):
            fingerprint = extractor.keys[feature] >> 16 & 0xFFFF
            for index in range(self.spans[3 * feature], self.spans[3 * feature + 1]):
                entry = self.entries[index]
                weight = entry & 0xFF
                self.scores[entry >> 8 & 0xFF] += (weight - 128) * (entry >> 16 == fingerprint)
