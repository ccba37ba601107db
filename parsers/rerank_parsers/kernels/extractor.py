# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""Reads a feature model's values from a state, and hashes each feature to a 64-bit key."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING

from rerank_parsers.kernels.layout import (
    DISTANCE,
    HEAD,
    LEFT_CHILD,
    LEFT_SIBLING,
    ORDINAL,
    RIGHT_CHILD,
    RIGHT_SIBLING,
    WIDTH,
)
from rerank_parsers.kernels.state import State

if TYPE_CHECKING:
    from rerank_parsers.feature_language import FeatureModel

_MULTIPLIER = 0x9E3779B97F4A7C15
_64_BITS = 0xFFFFFFFFFFFFFFFF


class Extractor:
    """Extracts features in three steps, so that a caller can repeat only those whose input changed.

    It keeps the last results, so each thread needs its own.
    """

    def __init__(self, model: FeatureModel) -> None:
        self.addresses = model.addresses
        self.atoms = model.atoms
        self.parts = model.parts
        self.arity = model.arity
        self.count = model.count
        self.first_with_tag = model.first_with_tag
        self.first_with_word = model.first_with_word
        self.rows = array("i", [0]) * (len(model.addresses) // 6)
        # The last value stays 0, and pads features that have fewer parts than the longest.
        self.values = array("i", [0]) * (len(model.atoms) // 2 + 1)
        self.keys = array("Q", [0]) * model.count

    def locate(self, state: State) -> None:
        """Find the word at each address."""
        for address in range(len(self.rows)):
            at = 6 * address
            row = state.find(self.addresses[at], self.addresses[at + 1])
            if row:
                row += self.addresses[at + 2]
                row = row if 0 < row <= state.size else 0
                row = _follow(state, row, self.addresses[at + 3], HEAD, HEAD)
                row = _follow(state, row, self.addresses[at + 4], LEFT_CHILD, RIGHT_CHILD)
                row = _follow(state, row, self.addresses[at + 5], LEFT_SIBLING, RIGHT_SIBLING)
            self.rows[address] = row

    def read(self, state: State) -> None:
        """Read the wanted fields of the located words."""
        for atom in range(len(self.values) - 1):
            row = self.rows[self.atoms[2 * atom]]
            field = self.atoms[2 * atom + 1]
            if field == DISTANCE:
                self.values[atom] = _distance(state, row)
            else:
                self.values[atom] = state.cells[row * WIDTH + field]

    def combine(self, first: int, end: int) -> None:
        """Hash the values that were read into the keys of a range of features."""
        part = first * self.arity
        for feature in range(first, end):
            key = feature + 1
            for _ in range(self.arity):
                key = key * _MULTIPLIER + self.values[self.parts[part]]
                part += 1
            key &= _64_BITS
            self.keys[feature] = ((key ^ key >> 32) * _MULTIPLIER) & _64_BITS

    def extract(self, state: State) -> None:
        self.locate(state)
        self.read(state)
        self.combine(0, self.count)

    def keys_of(self, state: State) -> list[int]:
        self.extract(state)
        return [self.keys[feature] for feature in range(self.count)]


def _follow(state: State, row: int, steps: int, leftwards: int, rightwards: int) -> int:
    link = rightwards if steps > 0 else leftwards
    for _ in range(abs(steps)):
        row = state.cells[row * WIDTH + link]
    return row


def _distance(state: State, row: int) -> int:
    """Words from `row` to the first of the input: exact up to 4, then 5 for up to 9, and 6 beyond."""
    if not row:
        return -1
    words = abs(state.get(state.next, ORDINAL) - state.get(row, ORDINAL))
    return words if words < 5 else 5 if words < 10 else 6
