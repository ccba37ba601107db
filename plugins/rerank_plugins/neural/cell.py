# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""One step of the LSTM, and its scores for a few words. Compiled: cell.pxd has the C types."""

import math
from array import array
from collections.abc import Iterable, Sequence
from typing import Any

from rerank_plugins.quantised import Matrix, Vector

_FLOAT, _DOUBLE = array("f", [0]), array("d", [0])
_LEAST_LIFT = 0.02
"""After text unlike any that it has read, the network can be sure and wrong. It must not bury the n-gram's word."""
_TINY = 1e-300


class State:
    """What the network holds after some tokens. It is never changed once `Cell.step` has returned it."""

    def __init__(self, cells: int, dimensions: int) -> None:
        self.memory = _FLOAT * cells
        self.hidden = Vector(cells)
        self.expected = Vector(dimensions)


class Cell:
    """The LSTM, on the arrays that `Weights` describes. It holds no state, so threads can share it."""

    def __init__(self, arrays: Any) -> None:
        _check_shapes(arrays)
        self.vectors = Matrix(arrays["vectors"], arrays["vectors_scales"])
        self.inputs = Matrix(arrays["inputs"], arrays["inputs_scales"])
        self.recurrent = Matrix(arrays["recurrent"], arrays["recurrent_scales"])
        self.projection = Matrix(arrays["projection"], arrays["projection_scales"])
        self.rows = memoryview(arrays["rows"].astype("i"))
        self.word_biases = memoryview(arrays["word_biases"].astype("f"))
        self.gate_biases = memoryview(arrays["gate_biases"])
        self.projection_biases = memoryview(arrays["projection_biases"])

    def blank(self) -> State:
        return State(self.recurrent.width, self.vectors.width)

    def step(self, before: State, word: int) -> State:
        cells = self.recurrent.width
        gates = self._gates(self.vectors.row(self._row_of(word)), before)
        after = self.blank()
        for at in range(cells):
            let_in, kept, new = gates[at], gates[cells + at], 2 * gates[2 * cells + at] - 1
            after.memory[at] = kept * before.memory[at] + let_in * new
        for at in range(cells):
            after.hidden.put(at, gates[3 * cells + at] * _tanh(after.memory[at]))
        expected = _DOUBLE * self.projection.height
        for at in range(self.projection.height):
            expected[at] = self.projection_biases[at]
        self.projection.add_product(after.hidden, expected)
        after.expected.fit(expected)
        return after

    def odds(self, state: State, words: Iterable[int]) -> list[float]:
        """Numbers in proportion to each word's probability of coming next."""
        words, odds = tuple(words), []
        for word in words:
            self.vectors.fetch(self._row_of(word))
        for word in words:
            row = self._row_of(word)
            logit = self.vectors.times(row, state.expected) + self.word_biases[word]
            odds.append(math.exp(min(max(logit, -200.0), 200.0)))
        return odds

    def _row_of(self, word: int) -> int:
        if not 0 <= word < len(self.rows) or not 0 <= self.rows[word] < self.vectors.height:
            raise IndexError("no such word")
        return self.rows[word]

    def _gates(self, read: Vector, before: State) -> Any:
        """The input, forget, candidate and output gates, each as a sigmoid: tanh(x) is 2 sigmoid(2x) - 1."""
        cells = self.recurrent.width
        gates = _DOUBLE * (4 * cells)
        self.inputs.add_product(read, gates)
        self.recurrent.add_product(before.hidden, gates)
        for at in range(4 * cells):
            gates[at] = _sigmoid(
                (gates[at] + self.gate_biases[at]) * (2 if 2 * cells <= at < 3 * cells else 1)
            )
        return gates


def lifts(words: Sequence[int], odds: Sequence[float], priors: Sequence[float]) -> list[float]:
    """Each word's share of the list by its odds, over its share by its prior. 1 for an unknown word."""
    if not len(words) == len(odds) == len(priors):
        raise ValueError("the columns differ in length")
    all_odds = all_priors = 0.0
    for at in range(len(words)):
        if words[at]:
            own, prior = odds[at], priors[at]
            all_odds, all_priors = all_odds + own, all_priors + prior
    scale, found = (1 - _LEAST_LIFT) * all_priors / (all_odds + _TINY), []
    for at in range(len(words)):
        own, prior = odds[at], priors[at]
        found.append(_LEAST_LIFT + scale * own / (prior + _TINY) if words[at] else 1.0)
    return found


def _check_shapes(arrays: Any) -> None:
    """Refuse arrays that do not fit together: the loops check no bounds."""
    dimensions, cells = arrays["projection"].shape
    shapes = {
        "vectors": (len(arrays["vectors"]), dimensions),
        "word_biases": arrays["rows"].shape,
        "inputs": (4 * cells, dimensions),
        "recurrent": (4 * cells, cells),
        "gate_biases": (4 * cells,),
        "projection_biases": (dimensions,),
    }
    if shapes != {name: arrays[name].shape for name in shapes}:
        raise ValueError("the network's arrays do not fit together")


def _sigmoid(value: float) -> float:
    return 1 / (1 + math.exp(min(-value, 200.0)))


def _tanh(value: float) -> float:
    return 2 * _sigmoid(2 * value) - 1
