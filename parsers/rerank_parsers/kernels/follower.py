# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""Tags and parses a sentence as it grows, in a fixed window of rows."""

from __future__ import annotations

from rerank_parsers.kernels.beam import Beam, Parser
from rerank_parsers.kernels.layout import (
    ARRIVAL_COLUMNS,
    DEP,
    HEAD,
    ITEM_COLUMNS,
    LEFT_CHILD,
    OPEN,
    OPEN_ITEMS,
    POS,
    POSITION,
    STACK,
    STACK_ITEMS,
)
from rerank_parsers.kernels.state import WINDOW, State
from rerank_parsers.kernels.tagger import Tagger


class Follower:
    """Takes in words without seeing those that follow. Each thread needs its own."""

    def __init__(self, tagger: Tagger, parser: Parser, width: int) -> None:
        self.tagger = tagger
        self.beam = Beam(parser, width, WINDOW)
        # The tags that the last call of `advance` gave.
        self.tags: list[int] = []

    def advance(self, states: list[State], rows: memoryview, count: int, position: int) -> list[State]:
        """New hypotheses, after a token of `count` words. `states` is left as it is."""
        self.beam.count = len(states)
        for index in range(self.beam.count):
            state = self.beam.states[index]
            state.become(states[index])
        self.tags = [self._take(rows, word, position) for word in range(count)]
        copies = []
        for index in range(self.beam.count):
            state = self.beam.states[index]
            copy = State(state.size)
            copy.become(state)
            copies.append(copy)
        return copies

    def annotate(
        self, rows: memoryview, row_starts: memoryview, tokens: memoryview, ends: memoryview, out: memoryview
    ) -> None:
        """Write each token's ITEM_COLUMNS and ARRIVAL_COLUMNS to `out`.

        A token is an index into `row_starts`, which delimits its words in `rows`; `ends` delimits sentences.
        """
        start = 0
        for sentence in range(len(ends)):
            best = self.beam.restart()
            for index in range(start, ends[sentence]):
                at = index * (ITEM_COLUMNS + ARRIVAL_COLUMNS)
                write_items(best, out, at)
                at += ITEM_COLUMNS
                first = row_starts[tokens[index]]
                for word in range(first, row_starts[tokens[index] + 1]):
                    out[at + 1] = self._take(rows, word, index - start)
                    best = self.beam.states[0]
                    if word == first:
                        out[at] = out[at + 1]
                        write_word(best, best.get(best.top, HEAD), out, at + 2)
                        write_word(best, best.get(best.top, LEFT_CHILD), out, at + 4)
            start = ends[sentence]

    def _take(self, rows: memoryview, word: int, position: int) -> int:
        tag = -1
        for index in range(self.beam.count):
            state = self.beam.states[index]
            if state.size == state.capacity:
                state.forget()
            state.append(rows, word, 1)
            state.put(state.size, POSITION, position)
            # The tagger reads no arcs, so one answer serves every hypothesis.
            if tag < 0:
                tag = self.tagger.predict(state)
            self.tagger.assign(state, tag)
        self.beam.step(True)
        return tag


def write_items(state: State, out: memoryview, at: int) -> None:
    """Write position, tag and label of the top of the stack, and then of its top headless words."""
    for item in range(STACK_ITEMS + OPEN_ITEMS):
        row = state.find(STACK, item) if item < STACK_ITEMS else state.find(OPEN, item - STACK_ITEMS)
        write_word(state, row, out, at + 3 * item)
        out[at + 3 * item + 2] = state.get(row, DEP)


def write_word(state: State, row: int, out: memoryview, at: int) -> None:
    out[at] = state.get(row, POSITION)
    out[at + 1] = state.get(row, POS)
