"""The first parts of compounds that a stretch of the typing could be."""

import functools
import heapq
from operator import attrgetter
from typing import NamedTuple

import rerank
from rerank_plugins.spelling.building.parts import Part, Parts, Typing
from rerank_plugins.spelling.forms import SHORTEST_PART
from rerank_plugins.spelling.habits import Joint
from rerank_plugins.spelling.speller import Speller

UNSEEN = 0.1
"""How many compounds a unit of a part's promise counts for."""
_NAME = 0.05
"""A name or an acronym seldom opens a compound."""
_PART_OF_A_PAIR = 4
_PAIR, _MOST_PAIRS = 0.2, 2
"""Most compounds that open others are listed, so an unlisted one is less likely than its parts say."""


class Head(NamedTuple):
    spelling: str
    """With its linking letters."""
    share: float


class Heads:
    def __init__(self, host: rerank.Host, speller: Speller, parts: Parts, total: float) -> None:
        """`total` is how many compounds the shares are of."""
        self._layout, self._parts, self._total = host.layout, parts, total
        self._habits, self._seen, self._joints = speller.habits, speller.productivity, speller.habits.joints()
        self._listed = functools.lru_cache(1 << 10)(self._find_listed)
        self.typed_as = functools.lru_cache(1 << 10)(self._find_all)

    def _find_all(self, typing: Typing) -> list[Head]:
        """The listed words that are just this typing, and the likeliest pairs of them that are."""
        pairs = [
            Head(first.spelling + second.spelling.lower(), _PAIR * first.share * second.share)
            for start, rest in map(typing.cut, range(_PART_OF_A_PAIR, typing.size - _PART_OF_A_PAIR + 1))
            for first in self._listed(start)
            for second in self._listed(rest)
        ]
        return self._listed(typing) + heapq.nlargest(_MOST_PAIRS, pairs, key=attrgetter("share"))

    def _find_listed(self, typing: Typing) -> list[Head]:
        heads: dict[str, Head] = {}
        for joint in self._joints:
            for word in self._words_before(typing, joint):
                key = word.key.removesuffix(joint.lost) + joint.link
                usual = self._seen.joint_share(word.key, joint) * (_NAME if self._parts.is_name(word) else 1)
                count = self._seen.heads[key] + UNSEEN * word.promise * usual
                share = count / self._total * self._habits.chance_of(typing.letters, key)
                if self._seen.can_open(key) and (key not in heads or share > heads[key].share):
                    heads[key] = Head(word.spelling.removesuffix(joint.lost) + joint.link, share)
        return list(heads.values())

    def _words_before(self, typing: Typing, joint: Joint) -> list[Part]:
        """The words that this joint turns into the typing."""
        stem, link = typing.cut(typing.size - len(joint.link))
        if stem.size < SHORTEST_PART or not self._parts.fits(link, joint.link):
            return []
        if stem.keys:
            word = Typing(stem.letters, stem.keys + (self._layout.keys_for(joint.lost) or ""))
        else:
            word = Typing(stem.letters + joint.lost)
        return [
            part for part in self._parts.whole(word) if part.key.endswith(joint.lost) and part.key.isalpha()
        ]
