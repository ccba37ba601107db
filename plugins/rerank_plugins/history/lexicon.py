"""The profile's words in memory, found by their beginnings."""

import heapq
from bisect import bisect_left, insort
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import Protocol

from rerank_plugins.history.shapes import END, Shape

_COMMONEST = 5
_NEWEST = 2
_NEWEST_NAMES = 2
_UNKNOWN_SHARE_FOR_FULL_TRUST = 0.05
_MOST_TRUST = 2.0
_REBUILD_FROM = 500
"""With this many words changed at once, sorting again is quicker than inserting."""

_USES, _LAST = attrgetter("uses", "last"), attrgetter("last")


class Learned(Protocol):
    @property
    def key(self) -> str: ...
    @property
    def spelling(self) -> str: ...
    @property
    def votes(self) -> int: ...
    @property
    def uses(self) -> int: ...
    @property
    def last(self) -> int: ...
    @property
    def listed(self) -> bool: ...


class Lexicon:
    def __init__(self, is_name: Callable[[Learned], bool], is_unknown: Callable[[str], bool]) -> None:
        self.words: dict[str, Learned] = {}
        self.total = 0
        self.clock = 0
        self._unknown = 0
        self._is_name = is_name
        self._is_unknown = is_unknown
        self._sorted: dict[Shape, list[tuple[str, str]]] = {}
        self._leaders: dict[Shape, dict[str, list[str]]] = {}

    @property
    def trust(self) -> float:
        """How much the counts weigh: more for someone who writes unlike the model's text. 0 if there are none.

        The sign of that is the share of their words that the model lacks, taken as 2% until there are many.
        """
        share = (self._unknown + 10) / (self.total + 500)
        return min(share / _UNKNOWN_SHARE_FOR_FULL_TRUST, _MOST_TRUST) if self.words else 0.0

    def update(self, changed: Sequence[Learned]) -> None:
        """Counts and times only grow, so a beginning's new leaders are among its old ones and these."""
        if len(changed) >= _REBUILD_FROM:
            self._sorted.clear()
            self._leaders.clear()
        for word in changed:
            old = self.words.get(word.key)
            self.words[word.key] = word
            added = word.uses - (old.uses if old else 0)
            self.total += added
            self._unknown += added * self._is_unknown(word.key)
            self.clock = max(self.clock, word.last)
            for shape, leaders in self._leaders.items():
                whole = shape.of(word.key)
                if not old:
                    insort(self._sorted[shape], (whole, word.key))
                for beginning in leaders.keys() & (whole[:size] for size in range(len(whole))):
                    if old and old.spelling != word.spelling:  # It may have stopped being a name.
                        del leaders[beginning]
                    else:
                        leaders[beginning] = self._best({*leaders[beginning], word.key})

    def leaders(self, shape: Shape, beginning: str) -> list[str]:
        """The commonest and the newest words whose shape begins so; all of them if it is a whole one."""
        if shape not in self._sorted:
            self._sorted[shape] = sorted(zip(shape.of_all(self.words), self.words, strict=True))
            self._leaders[shape] = {}
        if (known := self._leaders[shape].get(beginning)) is not None:
            return known
        entries = self._sorted[shape]
        start, end = bisect_left(entries, (beginning,)), bisect_left(entries, (beginning + "\U0010ffff",))
        keys = [key for _, key in entries[start:end]]
        if keys and not beginning.endswith(END):
            keys = self._leaders[shape][beginning] = self._best(keys)
        return keys

    def newest_names(self, words: Iterable[Learned]) -> list[Learned]:
        names = []
        for word in sorted([word for word in words if word.spelling[0].isupper()], key=_LAST, reverse=True):
            if self._is_name(word):
                names.append(word)
                if len(names) == _NEWEST_NAMES:
                    break
        return names

    def _best(self, keys: Iterable[str]) -> list[str]:
        words = list(map(self.words.__getitem__, keys))
        commonest, newest = heapq.nlargest(_COMMONEST, words, _USES), heapq.nlargest(_NEWEST, words, _LAST)
        return list(dict.fromkeys([word.key for word in (*commonest, *newest, *self.newest_names(words))]))
