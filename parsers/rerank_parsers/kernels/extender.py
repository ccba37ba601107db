# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""Finds the best extension of a beam for each of many candidates for the next word.

The configurations that a word passes through are the same whichever word it is. So each is visited once,
and its features are summed in three layers: those blind to the word, those that see only its tag, the rest.
This holds as long as no feature of the moves reads the label of an arc that the word itself has made.
"""

from __future__ import annotations

from array import array

from rerank_parsers.kernels.layout import LEFT_CHILD, MAX_CLASSES, POS, POSITION, WIDTH
from rerank_parsers.kernels.moves import MoveScorer
from rerank_parsers.kernels.state import WINDOW, State
from rerank_parsers.kernels.tagger import Tagger

# Where the sums of the blind layer are kept, after those of the tags.
_BLIND = MAX_CLASSES


class Extender:
    """Tries candidates as the next word. Each thread needs its own."""

    def __init__(self, tagger: Tagger, moves: MoveScorer) -> None:
        self.tagger = tagger
        self.moves = moves
        self.state = State(WINDOW)
        self.sums = array("i", [0]) * (3 * (MAX_CLASSES + 1))
        self.summed = array("b", [0]) * MAX_CLASSES

    def extend(
        self,
        states: list[State],
        rows: memoryview,
        tags: memoryview,
        best: memoryview[float],
        links: memoryview,
    ) -> None:
        """Raise `best` from 0 to each candidate's probability, and write four `links` for it.

        They are the position and tag of its head, and of its leftmost dependent.
        """
        count = len(tags)
        # For each candidate, the probability of getting to the configuration at hand.
        reach = array("d", [0.0]) * count
        state = self.state
        for hypothesis in states:
            state.become(hypothesis)
            if state.size == state.capacity:
                state.forget()
            state.append(rows, 0, 1)
            for candidate in range(count):
                reach[candidate] = state.probability
            while self._visit(rows, tags, reach, best, links):
                state.apply(state.pop_move(), 0)

    def _visit(
        self,
        rows: memoryview,
        tags: memoryview,
        reach: array[float],
        best: memoryview[float],
        links: memoryview,
    ) -> bool:
        """Try both pushes for each candidate. Says whether any could do better after a pop."""
        state = self.state
        moves = self.moves
        started = hopeful = False
        for candidate in range(len(tags)):
            if reach[candidate] <= best[candidate]:
                continue
            if not started:
                self._sum_blind_layer()
                started = True
            self._score(rows, candidate, tags[candidate])
            moves.conclude(state)
            probability = reach[candidate] * max(moves.shift, moves.right_arc)
            if probability > best[candidate]:
                best[candidate] = probability
                head = state.top if moves.right_arc > moves.shift else 0
                dependent = state.get(state.next, LEFT_CHILD)
                links[4 * candidate] = state.get(head, POSITION)
                links[4 * candidate + 1] = state.get(head, POS)
                links[4 * candidate + 2] = state.get(dependent, POSITION)
                links[4 * candidate + 3] = state.get(dependent, POS)
            reach[candidate] *= moves.pop
            hopeful = hopeful or reach[candidate] > best[candidate]
        return hopeful

    def _sum_blind_layer(self) -> None:
        self.moves.begin(self.state, self.moves.extractor.first_with_tag)
        self._keep(_BLIND)
        for tag in range(len(self.tagger.upos_ids)):
            self.summed[tag] = False

    def _score(self, rows: memoryview, candidate: int, tag: int) -> None:
        state = self.state
        moves = self.moves
        for field in range(POS):
            state.cells[state.next * WIDTH + field] = rows[candidate * WIDTH + field]
        self.tagger.assign(state, tag)
        moves.extractor.read(state)
        if self.summed[tag]:
            self._recall(tag)
        else:
            self._recall(_BLIND)
            moves.add(state, moves.extractor.first_with_tag, moves.extractor.first_with_word)
            self._keep(tag)
            self.summed[tag] = True
        moves.add(state, moves.extractor.first_with_word, moves.extractor.count)

    def _keep(self, slot: int) -> None:
        self.sums[3 * slot] = self.moves.shift_sum
        self.sums[3 * slot + 1] = self.moves.right_arc_sum
        self.sums[3 * slot + 2] = self.moves.pop_sum

    def _recall(self, slot: int) -> None:
        self.moves.shift_sum = self.sums[3 * slot]
        self.moves.right_arc_sum = self.sums[3 * slot + 1]
        self.moves.pop_sum = self.sums[3 * slot + 2]
