# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""A configuration of Nivre's arc-eager transition system, and the moves that change it."""

from __future__ import annotations

from rerank_parsers.kernels.layout import (
    BELOW,
    BLANK_ROW,
    DEP,
    HEAD,
    INPUT,
    LEFT_ARC,
    LEFT_CHILD,
    LEFT_COUNT,
    LEFT_LABELS,
    LEFT_SIBLING,
    OPEN,
    ORDINAL,
    POS,
    REDUCE,
    RIGHT_ARC,
    RIGHT_CHILD,
    RIGHT_SIBLING,
    STACK,
    UPOS,
    WIDTH,
)

_REMEMBERED_STACK = 12
_REMEMBERED_WORDS = 3
# Rows that a growing sentence needs: more than `forget` keeps, so that it runs only now and then.
WINDOW = 3 * _REMEMBERED_STACK + _REMEMBERED_WORDS + 9


class State:
    """Words in rows 1 to `size`, with the stack, the input and the arcs so far.

    There is no root word: whatever has no head at the end is a root. Nothing here checks bounds
    or legality; callers keep within `capacity` and ask `pop_move`.
    """

    def __init__(self, capacity: int) -> None:
        self.cells = BLANK_ROW * (capacity + 1)
        self.capacity = capacity
        self.clear()

    def clear(self) -> None:
        self.size = 0
        self.top = 0
        self.probability = 1.0
        self.chosen_move = -1
        self.look_at(1)

    def look_at(self, row: int) -> None:
        """Make `row` the first word of the input."""
        self.next = row
        self.after_next = row + 1

    def become(self, other: State) -> None:
        used = (other.size + 1) * WIDTH
        self.cells[:used] = other.cells[:used]
        self.size = other.size
        self.top = other.top
        self.next = other.next
        self.after_next = other.after_next
        self.probability = other.probability

    def get(self, row: int, field: int) -> int:
        return self.cells[row * WIDTH + field]

    def put(self, row: int, field: int, value: int) -> None:
        self.cells[row * WIDTH + field] = value

    def column(self, field: int) -> list[int]:
        return [self.get(row, field) for row in range(1, self.size + 1)]

    def append(self, rows: memoryview, first: int, count: int) -> None:
        """Add `count` of the lexicon's `rows` to the end of the input."""
        start = (self.size + 1) * WIDTH
        for cell in range(count * WIDTH):
            self.cells[start + cell] = rows[first * WIDTH + cell]
        for _ in range(count):
            self.size += 1
            self.put(self.size, ORDINAL, self.get(self.size - 1, ORDINAL) + 1)

    def set_tag(self, row: int, tag: int, upos: int) -> None:
        self.put(row, POS, tag)
        self.put(row, UPOS, upos)

    def find(self, source: int, depth: int) -> int:
        """The row that is `depth` steps into the stack, its headless words or the input; 0 if none."""
        if source == INPUT:
            row = self.after_next + depth - 1 if depth else self.next
            return row if row <= self.size else 0
        row = self.top
        while row:
            if source != OPEN or not self.get(row, HEAD):
                if not depth:
                    break
                depth -= 1
            row = self.get(row, BELOW)
        return row

    def pop_move(self) -> int:
        """The one legal way to take the top off a stack that is not empty."""
        return REDUCE if self.get(self.top, HEAD) else LEFT_ARC

    def apply(self, move: int, label: int) -> None:
        if move == LEFT_ARC:
            self._attach(self.next, self.top, label)
        elif move == RIGHT_ARC:
            self._attach(self.top, self.next, label)
        if move == LEFT_ARC or move == REDUCE:  # noqa: SIM109 (compiles to two comparisons)
            self.top = self.get(self.top, BELOW)
        else:
            self.put(self.next, BELOW, self.top)
            self.top = self.next
            self.look_at(self.after_next)

    def _attach(self, head: int, dependent: int, label: int) -> None:
        side = 1 if dependent > head else 0
        outwards = LEFT_SIBLING + side
        inwards = RIGHT_SIBLING - side
        sibling = self.get(head, LEFT_CHILD + side)
        if not sibling:
            sibling = self.get(head, RIGHT_CHILD - side)
            while self.get(sibling, outwards):
                sibling = self.get(sibling, outwards)
        if sibling:
            self.put(sibling, outwards, dependent)
        self.put(dependent, inwards, sibling)
        self.put(dependent, HEAD, head)
        self.put(dependent, DEP, label)
        self.put(head, LEFT_CHILD + side, dependent)
        self.put(head, LEFT_COUNT + side, self.get(head, LEFT_COUNT + side) + 1)
        self.put(head, LEFT_LABELS + side, self.get(head, LEFT_LABELS + side) | 1 << label % 31)

    def reopen(self) -> bool:
        """With the input used up and several roots left, put the last root back into the input."""
        if not self.find(OPEN, 1):
            return False
        self.next = self.find(OPEN, 0)
        self.after_next = self.size + 1
        self.top = self.get(self.next, BELOW)
        return True

    def forget(self) -> None:
        """Free rows, keeping the last words and the upper stack with its outermost children."""
        kept = set(range(self.size - _REMEMBERED_WORDS + 1, self.size + 1))
        for depth in range(_REMEMBERED_STACK):
            row = self.find(STACK, depth)
            kept.update((row, self.get(row, LEFT_CHILD), self.get(row, RIGHT_CHILD)))
        moved = {old: new for new, old in enumerate(sorted(kept | {0}))}
        for old, new in moved.items():
            for field in range(WIDTH):
                value = self.get(old, field)
                self.put(new, field, moved.get(value, 0) if HEAD <= field <= RIGHT_SIBLING else value)
            if not self.get(new, HEAD):
                self.put(new, DEP, -1)
        self.size = len(moved) - 1
        self.top = moved[self.top]
        self.look_at(self.size + 1)
