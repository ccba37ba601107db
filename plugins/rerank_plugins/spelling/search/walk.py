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
_ANY_MARK = 255
_ALL_LETTERS = (1 << 64) - 1

Match = tuple[int, int, bytes, int]
"""The cost of the error, the word's own cost, its letters, and the note on its last edge."""


def cost_of(letters: Any, links: Any, word: bytes) -> int:
    """The cost of a word that ends in a boundary, or -1 if the graph lacks it."""
    link = links[0]
    cost = link & 127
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
    def __init__(self, size: int, swap: int, with_mark: int, arrays: dict[str, Any]) -> None:
        """`with_mark` is what more it costs if a letter's mark shares its fate; 0 in a script without marks."""
        self.size = size
        self.swap = swap
        self.with_mark = with_mark
        self.singles = memoryview(arrays["singles"])
        self.is_mark = memoryview(arrays["is_mark"])
        self.first_rule = memoryview(arrays["first_rule"])
        self.meant = memoryview(arrays["meant"])
        self.typed = memoryview(arrays["typed"])
        self.lengths = memoryview(arrays["lengths"])
        self.costs = memoryview(arrays["costs"])
        self.openers = memoryview(arrays["openers"])
        self.marks = sum({1 << (code & 63) for code, is_mark in enumerate(self.is_mark) if is_mark})


class Walk:
    """One search. Each depth of the graph has a row of the usual table, of which only a live band is touched.

    An edit of several letters is *pending* from its first letter until the walk has passed its last.
    A *total* is the cost of the errors so far, and of the likeliest word ahead.
    """

    def __init__(self, edits: Edits, typed: bytes, reach: int, bound: int, most: int) -> None:
        """No error may cost more than `reach`, and no total more than `bound`, which falls as `most` words beat it.

        If `typed` does not end in a boundary, it is a beginning, and what follows it is free.
        """
        self.edits, self.reach, self.bound, self.most = edits, reach, bound, most
        self.length = len(typed)
        self.typed = memoryview(typed + bytes(4))
        self.path = memoryview(bytearray(LONGEST))
        self.rows = memoryview(array("i", [_NEVER]) * ((LONGEST + 1) * (self.length + 1)))
        self.pending = memoryview(array("I", [0]) * (3 * _MOST_PENDING))
        self.best_totals = memoryview(array("i", [_NEVER]) * (self.length + 1))
        self.swapped = memoryview(array("I", [0]) * (2 * self.length))
        self.boundary, self.longest, self.never, self.most_pending = BOUNDARY, LONGEST, _NEVER, _MOST_PENDING
        self.any_mark, self.all_letters = _ANY_MARK, _ALL_LETTERS
        for column in range(1, self.length):
            self.prepare_swap(column)

    def prepare_swap(self, column: int) -> None:
        """Note a column's swap. A letter moves with its mark, as a Tamil consonant does with its vowel sign."""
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

    def within(self, graphs: list[tuple[Any, Any, int]], beam: int, sure: int) -> list[Match]:
        """The words of some graphs, each given by its letters, its links, and a cost that all its words bear.

        A reading is given up once its total is `beam` above the least that any call has had in the same column,
        unless its errors cost no more than `sure`.
        """
        self.beam, self.sure, self.kept = beam, sure, 0
        self.found: list[Match] = []
        self.tally = memoryview(array("i", [0]) * (max(self.bound, 0) + 1))
        for letters, links, base in graphs:
            self.letters, self.links = memoryview(letters), memoryview(links)
            self.rows[0] = 0
            self.visit(0, 0, base, 0, 0, 0, 0)
        return self.found

    def visit(self, edge: int, depth: int, prior: int, low: int, high: int, first: int, last: int) -> int:
        """Try each edge of a node. Its row is live from `low` to `high`, with pending edits `first` to `last`."""
        row = (depth + 1) * (self.length + 1)
        hopeful = self.hopeful_letters(row - self.length - 1, prior, low, high, first, last)
        while True:
            link = self.links[edge]
            own = prior + (link & 127)
            if hopeful >> (self.letters[edge] & 63) & 1 and own <= self.bound:
                self.path[depth] = letter = self.letters[edge]
                self.row, self.prior, self.slack = row, own, min(self.reach, self.bound - own)
                self.low, self.high, self.top = self.length + 1, -1, last
                self.fill(letter, low, high, first, last)
                start, end = self.low, self.high
                if depth and letter == self.boundary:
                    if end == self.length and depth > 1:
                        self.keep(self.rows[row + end], own, depth, link >> 8)
                elif (start <= end or self.top > last) and depth + 1 < self.longest:
                    self.visit(link >> 8, depth + 1, own, start, end, last, self.top)
                for column in range(start, end + 1):
                    self.rows[row + column] = self.never
            if link & 128:
                return 0
            edge += 1

    def hopeful_letters(self, row: int, prior: int, low: int, high: int, first: int, last: int) -> int:
        """A bit for each letter, modulo 64, that could go on from a row. Most rows can afford few edits or none."""
        self.prior, self.slack = prior, min(self.reach, self.bound - prior)
        hopeful, one = 0, 1
        for column in range(low, high + 1):
            if column == self.length:
                return self.all_letters
            spare = min(max(self.spare(column) - self.rows[row + column], 0), 255)
            hopeful |= self.edits.openers[256 * self.typed[column] + spare]
            if spare >= self.edits.swap:
                hopeful |= one << (self.swapped[2 * column] & 63)
        for at in range(first, last):
            awaited = self.pending[3 * at] & 255
            hopeful |= self.edits.marks if awaited == self.any_mark else one << (awaited & 63)
        return hopeful

    def spare(self, column: int) -> int:
        """The most that errors may have cost after an edit that begins in this column."""
        best_total = max(
            self.best_totals[column],
            self.best_totals[column + 1],
            self.best_totals[min(column + 2, self.length)],
        )
        return min(self.slack, max(self.sure, best_total + self.beam - self.prior))

    def keep(self, error: int, own: int, depth: int, note: int) -> None:
        """Record a word. `tally` counts the words found by their totals, and `kept` those within the bound."""
        self.found.append((error, own, bytes(self.path[1:depth]), note))
        self.tally[error + own] += 1
        self.kept += 1
        while self.kept - self.tally[self.bound] >= self.most:
            self.kept -= self.tally[self.bound]
            self.bound -= 1

    def fill(self, letter: int, low: int, high: int, first: int, last: int) -> None:
        """Work out the row for one more letter of the word meant."""
        for column in range(low, high + 1):
            cost = self.rows[self.row - self.length - 1 + column]
            if column == self.length:
                self.relax(column, cost)
            elif self.is_live(column, cost):
                self.begin_edits(letter, column, cost)
        for at in range(first, last):
            awaited = self.pending[3 * at] & 255
            if awaited == letter or (awaited == self.any_mark and self.edits.is_mark[letter]):
                self.go_on(self.pending[3 * at], self.pending[3 * at + 1], self.pending[3 * at + 2])
        column = self.low
        while column <= self.high and column < self.length:
            cost = self.rows[self.row + column] + self.edits.singles[self.typed[column]]
            self.relax(column + 1, cost)
            if self.edits.is_mark[self.typed[column + 1]]:
                self.relax(column + 2, cost + self.edits.with_mark)
            column += 1

    def begin_edits(self, letter: int, column: int, cost: int) -> None:
        pair = letter * self.edits.size + self.typed[column]
        self.relax(column + 1, cost + self.edits.singles[pair])
        self.relax(column, cost + self.edits.singles[letter * self.edits.size])
        if self.edits.with_mark and not self.edits.is_mark[letter]:
            self.edit_with_mark(letter, column, cost + self.edits.with_mark)
        if self.swapped[2 * column] & 255 == letter:
            self.go_on(self.swapped[2 * column], self.swapped[2 * column + 1], cost + self.edits.swap)
        spare = self.spare(column) - cost
        for rule in range(self.edits.first_rule[pair], self.edits.first_rule[pair + 1]):
            if self.edits.costs[rule] > spare:
                break
            if self.window(column, self.edits.lengths[rule]) == self.edits.typed[rule]:
                self.go_on(
                    self.edits.meant[rule], column + self.edits.lengths[rule], cost + self.edits.costs[rule]
                )

    def edit_with_mark(self, letter: int, column: int, cost: int) -> None:
        """A letter and its mark are dropped together, or stand for another letter with any mark or none.

        If the mark changes too, it is no excuse that the letters are alike: the cost is that of an unknown letter.
        """
        marked = self.any_mark << 8 | letter
        self.go_on(marked, column, cost + self.edits.singles[letter * self.edits.size])
        if letter != self.typed[column] != self.boundary:
            cost += self.edits.singles[letter * self.edits.size + self.edits.size - 1]
            column += 1 + self.edits.is_mark[self.typed[column + 1]]
            self.relax(column, cost)
            self.go_on(marked, column, cost)

    def go_on(self, letters: int, column: int, cost: int) -> None:
        """The walk has passed the first of an edit's `letters`. After the last, it stands at `column`."""
        if not letters >> 8:
            self.relax(column, cost)
        elif self.is_live(column, cost) and self.top < self.most_pending:
            self.pending[3 * self.top] = letters >> 8
            self.pending[3 * self.top + 1] = column
            self.pending[3 * self.top + 2] = cost
            self.top += 1

    def is_live(self, column: int, cost: int) -> bool:
        return cost <= self.slack and (
            cost <= self.sure or cost + self.prior <= self.best_totals[column] + self.beam
        )

    def relax(self, column: int, cost: int) -> None:
        if self.is_live(column, cost) and cost < self.rows[self.row + column]:
            self.best_totals[column] = min(self.best_totals[column], cost + self.prior)
            self.rows[self.row + column] = cost
            self.low, self.high = min(self.low, column), max(self.high, column)
