# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""Beam search over the product of transition probabilities, one word at a time.

A word costs some pops (Left-Arc or Reduce) and then one push (Shift or Right-Arc). Hypotheses compete
when they have pushed the same word, so whole sentences and growing ones use the same search.
"""

from __future__ import annotations

from rerank_parsers.kernels.classifier import Classifier
from rerank_parsers.kernels.layout import LEFT_ARC, RIGHT_ARC, SHIFT, UPOS
from rerank_parsers.kernels.moves import MoveScorer
from rerank_parsers.kernels.state import State


def label_choice_set(state: State, move: int) -> int:
    """The labels worth weighing depend on the dependent's UPOS and on the arc's direction."""
    if move == LEFT_ARC:
        return 2 * state.get(state.top, UPOS)
    return 2 * state.get(state.next, UPOS) + 1


class Parser:
    """One classifier for the moves, and one for the labels of the arcs that they make."""

    def __init__(self, moves: MoveScorer, labels: Classifier) -> None:
        self.moves = moves
        self.labels = labels

    def make(self, state: State, move: int) -> None:
        label = -1
        if move == LEFT_ARC or move == RIGHT_ARC:  # noqa: SIM109 (compiles to two comparisons)
            label = self.labels.choose(state, label_choice_set(state, move))
        state.apply(move, label)


class Beam:
    """The hypotheses: the first `count` of `states`, best first, with probabilities relative to it."""

    def __init__(self, parser: Parser, width: int, capacity: int) -> None:
        self.parser = parser
        self.width = width
        self.capacity = capacity
        self.states = [State(capacity) for _ in range(width)]
        self.successors = [State(capacity) for _ in range(width)]
        self.count = 1
        self.offered = 0
        self.floor = -1.0

    def restart(self) -> State:
        """Leave one empty hypothesis, for the caller to fill."""
        self.count = 1
        state = self.states[0]
        state.clear()
        return state

    def parse(self) -> State:
        """Parse the tagged words of the one hypothesis into a tree with a single root."""
        best = self.states[0]
        for _ in range(best.size):
            self.step(True)
        while True:
            best = self.states[0]
            if not best.reopen():
                return best
            for index in range(1, self.count):
                state = self.states[index]
                state.reopen()
            self.step(False)

    def step(self, may_add_root: bool) -> None:
        """Replace the hypotheses by the best ways for them to take in their next word."""
        self.offered = 0
        self.floor = -1.0
        for index in range(self.count):
            self._expand(self.states[index], may_add_root)
        self.states, self.successors = self.successors, self.states
        self.count = self.offered
        state = self.states[0]
        best = state.probability or 1.0
        for index in range(self.count):
            state = self.states[index]
            state.probability /= best
            if state.chosen_move >= 0:
                self.parser.make(state, state.chosen_move)

    def _expand(self, state: State, may_add_root: bool) -> None:
        """Offer a push at each depth of the stack that could still make the beam. Uses `state` up."""
        if state.next > state.size:
            self._offer(state, -1, 1.0)
            return
        parser = self.parser
        while state.probability > self.floor:
            if not state.top:
                self._offer(state, SHIFT, 1.0)
                return
            parser.moves.weigh(state)
            if may_add_root:
                self._offer(state, SHIFT, parser.moves.shift)
            self._offer(state, RIGHT_ARC, parser.moves.right_arc)
            state.probability *= parser.moves.pop
            if state.probability > self.floor:
                parser.make(state, state.pop_move())

    def _offer(self, state: State, move: int, move_probability: float) -> None:
        """Keep a copy if it is among the best. Its move waits, so that losers are never labelled."""
        probability = state.probability * move_probability
        if probability <= self.floor:
            return
        self.offered = min(self.offered + 1, self.width)
        place = self.offered - 1
        successor = self.successors[place]
        successor.become(state)
        successor.probability = probability
        successor.chosen_move = move
        while place:
            rival = self.successors[place - 1]
            if rival.probability >= probability:
                break
            self.successors[place] = rival
            place -= 1
        self.successors[place] = successor
        if self.offered == self.width:
            rival = self.successors[self.width - 1]
            self.floor = rival.probability
