"""The profile's words in memory, found by their beginnings."""

import itertools
from bisect import bisect_left, insort
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

from rerank import LearnedWord
from rerank_plugins.history.shapes import END, Shape

_COMMONEST = 4
_NEWEST = 2
_NEWEST_NAMES = 2
_UNKNOWN_SHARE_FOR_FULL_TRUST = 0.05
_MOST_TRUST = 2.0
_REBUILD_FROM = 500
"""With this many words changed at once, sorting again is quicker than inserting."""

_KEY, _USES, _LAST = map(attrgetter, ("key", "uses", "last"))


class TopWords(NamedTuple):
    keys: list[str]
    names: list[str]
    """The newest names, which are among the keys."""


class ProfileIndex:
    def __init__(
        self, is_name: Callable[[LearnedWord], bool], count_unknown: Callable[[Sequence[LearnedWord]], int]
    ) -> None:
        self.words: dict[str, LearnedWord] = {}
        self.total = 0
        self.clock = 0
        self._unknown = 0
        self._is_name = is_name
        self._count_unknown = count_unknown
        self._sorted: dict[Shape, list[str]] = {}
        self._top: dict[Shape, dict[str, TopWords]] = {}
        self._challengers: dict[Shape, dict[str, set[str]]] = {}

    @property
    def trust(self) -> float:
        """How much the counts weigh: more for someone who writes unlike the model's text. 0 if there are none.

        The sign of that is the share of their words that the model lacks, taken as 2% until there are many.
        """
        share = (self._unknown + 10) / (self.total + 500)
        return min(share / _UNKNOWN_SHARE_FOR_FULL_TRUST, _MOST_TRUST) if self.words else 0.0

    def update(self, changed: Sequence[LearnedWord]) -> None:
        replaced = [self.words[word.key] for word in changed if word.key in self.words]
        if len(changed) >= _REBUILD_FROM:
            self._sorted.clear()
            self._top.clear()
        for shape, keys in self._sorted.items():
            for word in changed:
                if word.key not in self.words:
                    insort(keys, word.key, key=shape)
        self.words.update(zip(map(_KEY, changed), changed, strict=True))
        self.total += sum(map(_USES, changed)) - sum(map(_USES, replaced))
        self._unknown += self._count_unknown(changed) - self._count_unknown(replaced)
        self.clock = max(self.clock, max(map(_LAST, changed), default=0))
        were_names = {old.key for old in replaced if old.spelling[0].isupper() and self._is_name(old)}
        for shape in self._top:
            self._challenge(shape, changed, were_names)

    def top(self, shape: Shape, beginning: str) -> TopWords:
        """The commonest and the newest words whose shape begins so; all of them if it is a whole one."""
        if shape not in self._sorted:
            self._sorted[shape] = sorted(self.words, key=shape)
            self._top[shape], self._challengers[shape] = {}, {}
        top = self._top[shape]
        if beginning in top:
            if challengers := self._challengers[shape].pop(beginning, None):
                top[beginning] = self._best(challengers.union(top[beginning].keys))
            return top[beginning]
        keys = self._sorted[shape]
        start = bisect_left(keys, beginning, key=shape)
        keys = (
            keys[start : bisect_left(keys, beginning + "\U0010ffff", start, key=shape)] if beginning else []
        )
        if not keys or beginning.endswith(END):
            return TopWords(keys, [])
        top[beginning] = self._best(keys)
        return top[beginning]

    def _challenge(self, shape: Shape, changed: Sequence[LearnedWord], were_names: set[str]) -> None:
        """Note which changed words may join each beginning's top words. Counts and times only grow."""
        top, challengers = self._top[shape], self._challengers[shape]
        for word in changed:
            whole = shape(word.key)
            for beginning in top.keys() & [whole[:size] for size in range(1, len(whole))]:
                if word.key in were_names and not self._is_name(word):
                    del top[beginning]
                else:
                    challengers.setdefault(beginning, set()).add(word.key)

    def _best(self, keys: Iterable[str]) -> TopWords:
        newest = sorted(map(self.words.__getitem__, keys), key=_LAST, reverse=True)
        commonest = sorted(newest, key=_USES, reverse=True)
        capitalised = (word for word in newest if word.spelling[0].isupper())
        names = list(map(_KEY, itertools.islice(filter(self._is_name, capitalised), _NEWEST_NAMES)))
        return TopWords(
            list(dict.fromkeys([*map(_KEY, commonest[:_COMMONEST] + newest[:_NEWEST]), *names])), names
        )
