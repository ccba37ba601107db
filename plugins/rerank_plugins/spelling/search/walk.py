# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: annotation_typing=False
"""Weighted edit distance from one typed word to all of a word graph. Compiled: walk.pxd has the C types.

Letters are bytes, and a word has `BOUNDARY` at both ends. Up to four letters are packed in an integer, the
first one lowest. Costs are whole numbers. graph.py and errors.py describe the arrays.
"""

from array import array
from typing import Any

BOUNDARY = 1
LONGEST = 68
"""Letters of a word with its boundaries, and some to spare."""
_NEVER = 1 << 20
_MOST_PENDING = 1024

Match = tuple[int, int, bytes, int]
"""The cost of the error, the word's own cost, its letters, and the note on its last edge."""


def cost_of(letters: Any, links: Any, word: bytes) -> int:
    """The cost of a word that ends in a boundary, or -1 if the graph lacks it."""
    link, cost = links[0], 0
    for letter in word:
        edge = link >> 8
        while letters[edge] != letter:
            if links[edge] & 128:
                return -1
            edge += 1
        link = links[edge]
        cost += link & 127
    return int(cost)


class Edits:
    def __init__(self, size: int, swap: int, arrays: dict[str, Any]) -> None:
        self.size = size
        self.swap = swap
        self.singles = memoryview(arrays["singles"])
        self.is_mark = memoryview(arrays["is_mark"])
        self.first_rule = memoryview(arrays["first_rule"])
        self.meant = memoryview(arrays["meant"])
        self.typed = memoryview(arrays["typed"])
        self.lengths = memoryview(arrays["lengths"])
        self.costs = memoryview(arrays["costs"])


class Walk:
    """One search. Each depth of the graph has a row of the usual table, of which only a live band is touched.

    An edit of several letters is *pending* from its first letter until the walk has passed its last.
    """

    def __init__(self, edits: Edits, typed: bytes) -> None:
        """If `typed` does not end in a boundary, it is a beginning, and what follows it is free."""
        self.edits = edits
        self.length = len(typed)
        self.typed = memoryview(typed + bytes(4))
        self.path = memoryview(bytearray(LONGEST))
        self.rows = memoryview(array("i", [_NEVER]) * ((LONGEST + 1) * (self.length + 1)))
        self.pending = memoryview(array("I", [0]) * (3 * _MOST_PENDING))
        self.swapped = memoryview(array("I", [0]) * (2 * self.length))
        self.boundary, self.longest, self.never, self.most_pending = BOUNDARY, LONGEST, _NEVER, _MOST_PENDING
        self.visited = 0
        for column in range(1, self.length):
            self.prepare_swap(column)

    def prepare_swap(self, column: int) -> None:
        """A letter changes places together with its mark, as a Tamil consonant does with its vowel sign."""
        middle = column + 1 + self.edits.is_mark[self.typed[column + 1]]
        if self.typed[middle] <= self.boundary:
            return
        end = middle + 1 + self.edits.is_mark[self.typed[middle + 1]]
        letters = self.window(column, middle - column) << (8 * (end - middle))
        self.swapped[2 * column] = letters | self.window(middle, end - middle)
        self.swapped[2 * column + 1] = end

    def window(self, column: int, count: int) -> int:
        letters = 0
        for at in range(count):
            letter = self.typed[column + at]
            letters |= letter << (8 * at)
        return letters

    def within(self, letters: Any, links: Any, base: int, reach: int, bound: int) -> list[Match]:
        """The words whose error costs at most `reach`, and at most `bound` with their own cost and `base`."""
        self.letters, self.links, self.reach, self.bound = (
            memoryview(letters),
            memoryview(links),
            reach,
            bound,
        )
        self.found: list[Match] = []
        self.rows[0] = 0
        self.visit(0, 0, base, 0, 0, 0, 0)
        return self.found

    def visit(self, edge: int, depth: int, prior: int, low: int, high: int, first: int, last: int) -> int:
        """Try each edge of a node. Its row is live from `low` to `high`, and has pending edits `first` to `last`."""
        row = (depth + 1) * (self.length + 1)
        while True:
            link = self.links[edge]
            own = prior + (link & 127)
            if own <= self.bound:
                self.path[depth] = letter = self.letters[edge]
                self.row, self.slack = row, min(self.reach, self.bound - own)
                self.low, self.high, self.top = self.length + 1, -1, last
                self.fill(letter, low, high, first, last)
                start, end = self.low, self.high
                if depth and letter == self.boundary:
                    if end == self.length and depth > 1:
                        self.found.append((self.rows[row + end], own, bytes(self.path[1:depth]), link >> 8))
                elif (start <= end or self.top > last) and depth + 1 < self.longest:
                    self.visit(link >> 8, depth + 1, own, start, end, last, self.top)
                for column in range(start, end + 1):
                    self.rows[row + column] = self.never
            if link & 128:
                return 0
            edge += 1

    def fill(self, letter: int, low: int, high: int, first: int, last: int) -> None:
        """Work out the row for one more letter of the word meant."""
        self.visited += 1
        for column in range(low, high + 1):
            cost = self.rows[self.row - self.length - 1 + column]
            if column == self.length:
                self.relax(column, cost)
            elif cost <= self.slack:
                self.begin_edits(letter, column, cost)
        for at in range(first, last):
            if self.pending[3 * at] & 255 == letter:
                self.go_on(self.pending[3 * at], self.pending[3 * at + 1], self.pending[3 * at + 2])
        column = self.low
        while column <= self.high and column < self.length:
            self.relax(column + 1, self.rows[self.row + column] + self.edits.singles[self.typed[column]])
            column += 1

    def begin_edits(self, letter: int, column: int, cost: int) -> None:
        pair = letter * self.edits.size + self.typed[column]
        self.relax(column + 1, cost + self.edits.singles[pair])
        self.relax(column, cost + self.edits.singles[letter * self.edits.size])
        if self.swapped[2 * column] & 255 == letter:
            self.go_on(self.swapped[2 * column], self.swapped[2 * column + 1], cost + self.edits.swap)
        for rule in range(self.edits.first_rule[pair], self.edits.first_rule[pair + 1]):
            if cost + self.edits.costs[rule] > self.slack:
                break
            if self.window(column, self.edits.lengths[rule]) == self.edits.typed[rule]:
                self.go_on(
                    self.edits.meant[rule], column + self.edits.lengths[rule], cost + self.edits.costs[rule]
                )

    def go_on(self, letters: int, column: int, cost: int) -> None:
        """The walk has passed the first of an edit's `letters`. After the last, it stands at `column`."""
        if not letters >> 8:
            self.relax(column, cost)
        elif cost <= self.slack and self.top < self.most_pending:
            self.pending[3 * self.top] = letters >> 8
            self.pending[3 * self.top + 1] = column
            self.pending[3 * self.top + 2] = cost
            self.top += 1

    def relax(self, column: int, cost: int) -> None:
        if cost <= self.slack and cost < self.rows[self.row + column]:
            self.rows[self.row + column] = cost
            self.low, self.high = min(self.low, column), max(self.high, column)
