# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, cpow=True, annotation_typing=False, auto_pickle=False
"""One step of the LSTM, and its scores for a few words. Compiled: cell.pxd has the C types.

Weights are bytes and activations 16-bit integers, so the sums are exact and a compiler may vectorise them.
"""

from array import array
from collections.abc import Iterable
from typing import Any

E = 2.718281828459045
FULL = 4096
"""An activation's largest magnitude. Sums of up to 4,096 products then fit in 32 bits."""


class Matrix:
    """Rows of bytes, each with a scale."""

    def __init__(self, values: Any, scales: Any) -> None:
        self.values = memoryview(values.reshape(-1))
        self.scales = memoryview(scales)
        self.height, self.width = values.shape

    def times(self, row: int, vector: Any) -> float:
        start = row * self.width
        total = 0
        for at in range(self.width):
            total += self.values[start + at] * vector.values[at]
        product: float = total * vector.scale * self.scales[row]
        return product


class Vector:
    """Small integers, and what one unit stands for."""

    def __init__(self, size: int, scale: float) -> None:
        self.values = array("h", [0]) * size
        self.scale = scale


class State:
    """What the network holds after some tokens. It is never changed once `Cell.step` has returned it."""

    def __init__(self, cells: int, dimensions: int) -> None:
        self.memory = array("f", [0]) * cells
        self.hidden = Vector(cells, 1.0 / FULL)
        self.expected = Vector(dimensions, 0.0)


class Cell:
    """Holds no state between calls, so threads can share it. `Weights` describes the arrays."""

    def __init__(self, arrays: Any) -> None:
        self.vectors = Matrix(arrays["vectors"], arrays["vectors_scales"])
        self.inputs = Matrix(arrays["inputs"], arrays["inputs_scales"])
        self.recurrent = Matrix(arrays["recurrent"], arrays["recurrent_scales"])
        self.projection = Matrix(arrays["projection"], arrays["projection_scales"])
        self.rows = memoryview(arrays["rows"].astype("i"))
        self.word_biases = memoryview(arrays["word_biases"].astype("f"))
        self.gate_biases = memoryview(arrays["gate_biases"])
        self.projection_biases = memoryview(arrays["projection_biases"])
        _check_shapes(arrays)

    def blank(self) -> State:
        return State(self.recurrent.width, self.vectors.width)

    def step(self, before: State, word: int) -> State:
        cells = self.recurrent.width
        read = self._vector_of(word)
        after = self.blank()
        for at in range(cells):
            let_in = _sigmoid(self._gate(at, read, before))
            kept = _sigmoid(self._gate(cells + at, read, before))
            new = _tanh(self._gate(2 * cells + at, read, before))
            let_out = _sigmoid(self._gate(3 * cells + at, read, before))
            after.memory[at] = kept * before.memory[at] + let_in * new
            after.hidden.values[at] = _rounded(let_out * _tanh(after.memory[at]) * FULL)
        self._project(after)
        return after

    def odds(self, state: State, words: Iterable[int]) -> list[float]:
        """In proportion to each word's probability of coming next."""
        odds = []
        for word in words:
            logit = self.vectors.times(self._row_of(word), state.expected) + self.word_biases[word]
            odds.append(E ** min(max(logit, -200.0), 200.0))
        return odds

    def _row_of(self, word: int) -> int:
        if not 0 <= word < len(self.rows) or not 0 <= self.rows[word] < self.vectors.height:
            raise IndexError("no such word")
        return self.rows[word]

    def _vector_of(self, word: int) -> Vector:
        row = self._row_of(word)
        vector = Vector(self.vectors.width, self.vectors.scales[row])
        for at in range(self.vectors.width):
            vector.values[at] = self.vectors.values[row * self.vectors.width + at]
        return vector

    def _gate(self, row: int, read: Vector, before: State) -> float:
        return self.inputs.times(row, read) + self.recurrent.times(row, before.hidden) + self.gate_biases[row]

    def _project(self, state: State) -> None:
        exact = array("d", [0]) * self.projection.height
        largest = 1e-9
        for at in range(self.projection.height):
            exact[at] = self.projection.times(at, state.hidden) + self.projection_biases[at]
            largest = max(largest, abs(exact[at]))
        state.expected.scale = largest / FULL
        for at in range(self.projection.height):
            state.expected.values[at] = _rounded(exact[at] / state.expected.scale)


def _check_shapes(arrays: Any) -> None:
    """The loops check no bounds, and a model's file may come from anywhere."""
    (rows, dimensions), cells = arrays["vectors"].shape, arrays["recurrent"].shape[1]
    shapes = {"word_biases": arrays["rows"].shape, "vectors_scales": (rows,)}
    shapes |= {
        "inputs": (4 * cells, dimensions),
        "recurrent": (4 * cells, cells),
        "projection": (dimensions, cells),
    }
    shapes |= dict.fromkeys(["gate_biases", "inputs_scales", "recurrent_scales"], (4 * cells,))
    shapes |= dict.fromkeys(["projection_biases", "projection_scales"], (dimensions,))
    if any(arrays[name].shape != shape for name, shape in shapes.items()):
        raise ValueError("the network's arrays do not fit together")


def _sigmoid(value: float) -> float:
    result: float = 1 / (1 + E ** min(-value, 200.0))
    return result


def _tanh(value: float) -> float:
    return 2 * _sigmoid(2 * value) - 1


def _rounded(value: float) -> int:
    return int(value + FULL + 0.5) - FULL
