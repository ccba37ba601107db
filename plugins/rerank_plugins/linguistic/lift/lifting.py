# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: annotation_typing=False, auto_pickle=False
"""A trained lift model's work at a keystroke. Compiled: lifting.pxd has the C types."""

import math
from array import array
from collections.abc import Iterable, Sequence
from typing import Any

from rerank_plugins.quantised import Matrix, Vector

_ZERO = array("d", [0])


class Lifting:
    """Computes lifts from the quantised arrays. It holds no state between calls, so threads can share it."""

    def __init__(self, arrays: Any, word_rows: Any, word_weights: Any) -> None:
        self.inputs = Matrix(arrays["inputs"], arrays["input_scales"])
        self.outputs = Matrix(arrays["outputs"], arrays["output_scales"])
        self.gates, self.base = memoryview(arrays["gates"]), memoryview(arrays["base"])
        self.word_rows, self.word_weights = memoryview(word_rows), memoryview(word_weights)
        self.slots, width = arrays["gates"].shape
        self.words, self.kinds = word_rows.shape
        self.row_of = dict(zip(arrays["features"].tolist(), range(self.inputs.height), strict=True))
        widths = {width, len(self.base), self.inputs.width, self.outputs.width}
        if len(widths) > 1 or word_rows.max() >= self.outputs.height:
            raise ValueError("the lift model's arrays do not fit together")

    def context(self, features: Sequence[int]) -> Vector:
        """The sum of the vectors of the features in their slots."""
        width = self.inputs.width
        total = _ZERO * width
        for at in range(width):
            total[at] = self.base[at]
        for slot in range(len(features)):
            row = self.row_of.get(features[slot], -1)
            if row < 0:
                continue
            if slot >= self.slots:
                raise IndexError("more features than the model was trained with")
            scale = self.inputs.scales[row]
            for at in range(width):
                total[at] += scale * self.inputs.values[row * width + at] * self.gates[slot, at]
        context = Vector(width)
        context.fit(total)
        return context

    def lifts(self, context: Vector, words: Iterable[int]) -> list[float]:
        words, lifts = tuple(words), []
        for word in words:
            if not 0 <= word < self.words:
                raise IndexError("no such word")
            self.outputs.fetch(
                max(self.word_rows[word, self.kinds - 1], 0)
            )  # Its own. The others are shared.
        for word in words:
            total = 0.0
            for kind in range(self.kinds):
                row = self.word_rows[word, kind]
                if row >= 0:
                    total += self.word_weights[word, kind] * self.outputs.times(row, context)
            lifts.append(math.exp(total))
        return lifts
