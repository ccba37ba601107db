"""Finding hyphenated words by their letters or keys, whether or not the hyphens were typed."""

import functools
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

import rerank

_MOST = 3


class Hyphenated(NamedTuple):
    cost: float
    spelling: str


class HyphenatedWords:
    def __init__(self, layout: rerank.Layout, lines: Sequence[str]) -> None:
        """`lines` are sorted, and each is a word's letters alone, its spelling and its cost."""
        self._layout = layout
        self._lines = lines

    def by_letters(self, typed: str, whole: bool) -> list[Hyphenated]:
        """The likeliest that begin with these folded letters, or are just those."""
        return _likeliest(self._lines, typed.replace("-", "").replace("'", "") + " " * whole)

    def by_keys(self, keys: str, whole: bool) -> list[Hyphenated]:
        return _likeliest(self.keyed_lines, keys + " " * whole)

    def after_hyphen(self, typed: str) -> list[Hyphenated]:
        """The likeliest that begin just so, with a hyphen."""
        found = _beginning_with(self._lines, typed.replace("-", ""))
        return sorted(each for each in found if each.spelling.lower().startswith(typed))[:_MOST]

    @functools.cached_property
    def keyed_lines(self) -> list[str]:
        letters = {letter for line in self._lines for letter in line.partition(" ")[0]}
        keys = {ord(letter): self._layout.key_for(letter) or "?" for letter in letters}
        parts = (line.partition(" ") for line in self._lines)
        return sorted(f"{word.translate(keys)} {rest}" for word, _, rest in parts)


def _likeliest(lines: Sequence[str], beginning: str) -> list[Hyphenated]:
    return sorted(_beginning_with(lines, beginning))[:_MOST]


def _beginning_with(lines: Sequence[str], beginning: str) -> list[Hyphenated]:
    start = bisect_left(lines, beginning)
    found = map(str.split, lines[start : bisect_left(lines, beginning + "\U0010ffff", start)])
    return [Hyphenated(float(cost), spelling) for _, spelling, cost in found]
