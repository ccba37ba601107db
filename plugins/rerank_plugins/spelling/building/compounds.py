"""Completing a compound that no list has: `badhandd` to `badhandduk`."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import rerank
from rerank_plugins.spelling.building.parts import Built, Part, Parts, Typing
from rerank_plugins.spelling.forms import SHORTEST_PART
from rerank_plugins.spelling.habits import Joint
from rerank_plugins.spelling.speller import Speller

_COMPOUNDS = 0.3
"""Their share of the words that the vocabulary lacks."""
_UNSEEN = 0.02
"""How many compounds a unit of a part's promise counts for."""
_TRUST_IN_CONTEXT = 0.5
_MOST_HEADS, _MOST_TAILS = 4, 10
_TYPED_OUT = 10.0
"""A tail that has been typed to its end is that much likelier than its share says."""


class Head(NamedTuple):
    spelling: str
    """With its linking letters."""
    share: float


class Compounds:
    """P(compound) = P(head) P(tail), by how many of the vocabulary's compounds each is in, and its frequency.

    The context has a say on the tail, which gives a compound its gender and number.
    """

    def __init__(self, host: rerank.Host, speller: Speller, parts: Parts) -> None:
        self._host, self._parts, self._habits = host, parts, speller.habits
        self._seen = seen = speller.productivity
        self._tails = _UNSEEN * parts.promises
        self._tails[list(map(host.vocabulary.id_of, seen.tails))] += np.array(list(seen.tails.values()))
        self._total = float(self._tails.sum())
        self._joints = speller.habits.joints()
        self._heads = functools.lru_cache(1 << 10)(self._find_heads)

    def begun(self, context: rerank.Context, typing: Typing) -> Iterator[tuple[Built, Part, Typing]]:
        """The compounds that fit the typing, each with its tail and what was typed of that."""
        cuts = [
            (head, at) for at in range(SHORTEST_PART, typing.size) for head in self._heads(typing.cut(at)[0])
        ]
        # Each letter of the tail narrows it down, so a long head has the better claim.
        cuts.sort(key=lambda cut: -cut[0].share * 10 ** cut[1])
        used = 0
        for head, at in cuts:
            rest = typing.cut(at)[1]
            if tails := self._tails_for(context, head, rest):
                lifts = self._context_lifts(context, tails)
                for tail, lift in zip(tails, lifts, strict=True):
                    share = (self._seen.tails[tail.key] + _UNSEEN * tail.promise) / self._total
                    share *= _TYPED_OUT if len(tail.key) == rest.size > SHORTEST_PART else 1
                    yield (
                        Built(self._spelling(head, tail), _COMPOUNDS * head.share * share * lift),
                        tail,
                        rest,
                    )
                if (used := used + 1) == _MOST_HEADS:
                    return

    def _tails_for(self, context: rerank.Context, head: Head, rest: Typing) -> list[Part]:
        rests = [rest]
        if self._habits.no_triples and head.spelling[-1] == head.spelling[-2]:
            rests.append(rest._replace(letters=head.spelling[-1] + rest.letters))
        return [
            tail
            for each in rests
            for tail in self._parts.fitting(each, context.completions, self._tails, _MOST_TAILS)
            if self._seen.can_close(tail.key)
            and tail.key.isalpha()
            and (tail.spelling.islower() or self._host.language.capital_nouns)
        ]

    def _context_lifts(self, context: rerank.Context, tails: list[Part]) -> list[float]:
        ngram, ids = self._host.ngram, [0, *(tail.word_id for tail in tails)]
        here, anywhere = (
            ngram.probabilities(context.tokens, ids),
            ngram.probabilities((), ids, from_start=False),
        )
        unknown, *known = (near / (far or 1) for near, far in zip(here, anywhere, strict=True))
        return [(lift / (unknown or 1)) ** _TRUST_IN_CONTEXT for lift in known]

    def _spelling(self, head: Head, tail: Part) -> str:
        language, first, last = self._host.language, head.spelling, tail.spelling.lower()
        word = first + last[self._habits.no_triples and first.endswith(last[0] * 2) :]
        if not language.capital_nouns:
            return word
        votes = 2 * self._seen.capitalised[tail.key] - self._seen.tails[tail.key]
        is_noun = votes > 0 if votes else tail.spelling != last
        return language.capitalise(language.lower(word)) if is_noun else language.lower(word)

    def _find_heads(self, typing: Typing) -> list[Head]:
        """The first parts that are just this typing."""
        shares: dict[str, Head] = {}
        for joint in self._joints:
            for word in self._words_before(typing, joint):
                key = word.key.removesuffix(joint.lost) + joint.link
                usual = self._seen.joint_share(word.key, joint)
                share = (self._seen.heads[key] + _UNSEEN * word.promise * usual) / self._total
                if key not in shares or share > shares[key].share:
                    shares[key] = Head(word.spelling.removesuffix(joint.lost) + joint.link, share)
        return list(shares.values())

    def _words_before(self, typing: Typing, joint: Joint) -> list[Part]:
        stem, link = typing.cut(typing.size - len(joint.link))
        if stem.size < SHORTEST_PART or not self._parts.fits(link, joint.link):
            return []
        if stem.keys:
            word = stem._replace(keys=stem.keys + (self._host.layout.keys_for(joint.lost) or ""))
        else:
            word = Typing(stem.letters + joint.lost)
        return [
            part
            for part in self._parts.whole(word)
            if part.key.endswith(joint.lost)
            and part.key.isalpha()
            and (self._seen.can_open(part.key) or self._seen.heads[part.key + joint.link])
        ]
