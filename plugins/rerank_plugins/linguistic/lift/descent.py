# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, cpow=True, annotation_typing=False
"""Stochastic gradient descent for the lift model. Compiled: descent.pxd has the C types."""

from array import array
from typing import Any


class Vectors:
    """Rows that learn by Adagrad, with one step size a row."""

    def __init__(self, values: Any, initial_accumulator: float) -> None:
        """Each row's squared gradients start at `initial_accumulator`: the more, the less a rare row moves."""
        self.values = values
        self.size = values.shape[1]
        self.steps = array("f", [initial_accumulator**-0.5]) * len(values)

    def step(self, row: int, square: float, rate: float) -> float:
        """A row's step size. Keeps 1 / sqrt(the sum of squares) up to date to first order, to spare a root."""
        self.steps[row] /= 1 + square * self.steps[row] * self.steps[row] / 2
        return float(rate * self.steps[row])


class Descent:
    def __init__(
        self,
        inputs: Vectors,
        gates: Vectors,
        outputs: Vectors,
        word_rows: Any,
        word_weights: Any,
        choices: int,
    ) -> None:
        """A word's vector is the sum of its `word_rows` of `outputs`, times `word_weights`; -1 ends the rows."""
        self.inputs = inputs
        self.gates = gates
        self.outputs = outputs
        self.word_rows = word_rows
        self.word_weights = word_weights
        self.size = self.inputs.size
        self.context = array("f", [0]) * self.size
        self.context_gradient = array("f", [0]) * self.size
        self.words = array("f", [0]) * (self.size * choices)
        self.odds = array("f", [0]) * choices

    def learn(self, contexts: Any, choices: Any, rate: float) -> float:
        """A step for each row of input rows by slot (-1 for none), and of words, the real one first.

        Returns the sum of the probabilities that the real words had.
        """
        total = 0.0
        for example in range(contexts.shape[0]):
            self.sum_context(contexts, example)
            total += self.weigh_choices(choices, example)
            self.step_outputs(choices, example, rate)
            self.step_inputs(contexts, example, rate)
        return total

    def sum_context(self, contexts: Any, example: int) -> None:
        for at in range(self.size):
            self.context[at] = 0
        for slot in range(contexts.shape[1]):
            row = contexts[example, slot]
            if row >= 0:
                for at in range(self.size):
                    self.context[at] += self.gates.values[slot, at] * self.inputs.values[row, at]

    def weigh_choices(self, choices: Any, example: int) -> float:
        """Leaves each word's vector in `words`, and in `odds` the gradient of the real one's log probability."""
        total = 0.0
        for choice in range(choices.shape[1]):
            word, start = choices[example, choice], choice * self.size
            for at in range(self.size):
                self.words[start + at] = 0
            for feature in range(self.word_rows.shape[1]):
                row, weight = self.word_rows[word, feature], self.word_weights[word, feature]
                if row >= 0:
                    for at in range(self.size):
                        self.words[start + at] += weight * self.outputs.values[row, at]
            score = 0.0
            for at in range(self.size):
                score += self.context[at] * self.words[start + at]
            self.odds[choice] = 2.718281828 ** max(-30.0, min(score, 30.0))
            total += self.odds[choice]
        for choice in range(choices.shape[1]):
            self.odds[choice] /= -total
        self.odds[0] += 1
        return 1 - self.odds[0]

    def step_outputs(self, choices: Any, example: int, rate: float) -> None:
        """Update the words' vectors, and leave in `context_gradient` the gradient for the context's sum."""
        square = 0.0
        for at in range(self.size):
            self.context_gradient[at] = 0
            square += self.context[at] * self.context[at]
        for choice in range(choices.shape[1]):
            word, start, gradient = choices[example, choice], choice * self.size, self.odds[choice]
            for at in range(self.size):
                self.context_gradient[at] += gradient * self.words[start + at]
            for feature in range(self.word_rows.shape[1]):
                row, weight = self.word_rows[word, feature], gradient * self.word_weights[word, feature]
                if row >= 0:
                    weight *= self.outputs.step(row, weight * weight * square, rate)
                    for at in range(self.size):
                        self.outputs.values[row, at] += weight * self.context[at]

    def step_inputs(self, contexts: Any, example: int, rate: float) -> None:
        square = 0.0
        for at in range(self.size):
            square += self.context_gradient[at] * self.context_gradient[at]
        for slot in range(contexts.shape[1]):
            row = contexts[example, slot]
            if row >= 0:
                input_step, gate_step = (
                    self.inputs.step(row, square, rate),
                    self.gates.step(slot, square, rate),
                )
                for at in range(self.size):
                    value, gate = self.inputs.values[row, at], self.gates.values[slot, at]
                    self.inputs.values[row, at] = value + input_step * gate * self.context_gradient[at]
                    self.gates.values[slot, at] = gate + gate_step * value * self.context_gradient[at]
