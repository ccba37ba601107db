"""Completing a compound that no list has: `badhandd` to `badhandduk`."""

import functools
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import rerank
from rerank_plugins.spelling.building.heads import UNSEEN, Heads
from rerank_plugins.spelling.building.parts import Built, Part, Parts, Typing
from rerank_plugins.spelling.forms import SHORTEST_PART
from rerank_plugins.spelling.speller import Speller

_COMPOUNDS = 0.6
"""Their share of the words that the vocabulary lacks."""
_MOST_HEADS, _MOST_TAILS = 3, 12
_TRUST_IN_CONTEXT = 0.5
_LETTER = 10.0
"""Each letter of a tail makes it about this much rarer, so a long head has the better claim."""
_TYPED_OUT = 10.0
"""A tail that has been typed to its end is this much likelier than its share says."""
_LONGEST_ENDING, _BARE_FORM = 3, 0.3


class Tail(NamedTuple):
    share: float
    spelling: str
    """In lower case."""
    word_id: int
    frequency: float
    is_noun: bool


class Compounds:
    """P(compound) = P(head) P(tail), by how many of the vocabulary's compounds each is in, and its frequency.

    The context has a say on the tail, which gives a compound its gender and number.
    """

    def __init__(self, host: rerank.Host, speller: Speller, parts: Parts, guard: rerank.Filter) -> None:
        """`guard` judges each tail, which no filter could find in the whole."""
        self._host, self._parts, self._guard = host, parts, guard
        self._habits, self._lexicon, self._seen = speller.habits, speller.lexicon, speller.productivity
        counts = np.zeros(len(host.vocabulary))
        counts[list(map(host.vocabulary.id_of, self._seen.tails))] = list(self._seen.tails.values())
        # A rare word that closes a great many is an ending by chance, as `ten` is in German.
        self._weights = np.minimum(counts, parts.commonness) + UNSEEN * parts.promises
        self._total = float(self._weights.sum())
        self._heads = Heads(host, speller, parts, self._total)
        self._tails = functools.lru_cache(1 << 11)(self._find_tails)

    def begun(self, context: rerank.Context, typing: Typing, least: float) -> Iterator[Built]:
        """The compounds that fit the typing, less those whose lift is sure to be far below `least`."""
        cuts = [
            (head.share * _LETTER**first.size, head, rest)
            for first, rest in map(typing.cut, range(SHORTEST_PART, typing.size))
            for head in self._heads.typed_as(first)
            if _COMPOUNDS * head.share > least
        ]
        used = 0
        for _, head, rest in sorted(cuts, reverse=True):
            tails = self._tails(rest, context.completions)
            if self._habits.no_triples and head.spelling[-1] == head.spelling[-2]:
                tails += self._tails(Typing(head.spelling[-1] + rest.letters, rest.keys), context.completions)
            for tail, lift in self._in_context(context, tails):
                spelling = self._joined(head.spelling, tail)
                yield Built(spelling, max(_COMPOUNDS * head.share * lift, self._vouched_for(spelling)))
            if (used := used + bool(tails)) == _MOST_HEADS:
                return

    def _in_context(self, context: rerank.Context, tails: tuple[Tail, ...]) -> Iterator[tuple[Tail, float]]:
        if tails:
            ngram = self._host.ngram
            unknown, *known = ngram.probabilities(context.tokens, [0, *(tail.word_id for tail in tails)])
            usual = unknown / ngram.frequency(0) if unknown else 1.0
            for tail, here in zip(tails, known, strict=True):
                yield tail, tail.share * (here / tail.frequency / usual) ** _TRUST_IN_CONTEXT

    def _joined(self, head: str, tail: Tail) -> str:
        language, last = self._host.language, tail.spelling
        word = head + last[self._habits.no_triples and head.endswith(last[0] * 2) :]
        if not language.capital_nouns:
            return word
        return language.capitalise(language.lower(word)) if tail.is_noun else language.lower(word)

    def _vouched_for(self, word: str) -> float:
        """The lift that a word has if a listed one is it and an ending: `kaffemuggar` vouches for `kaffemugg`."""
        key, keys = word.lower(), self._host.vocabulary.keys
        at = bisect_left(keys, key, self._host.vocabulary.first_word)
        is_form = at < len(keys) and keys[at].startswith(key) and len(keys[at]) - len(key) <= _LONGEST_ENDING
        return _BARE_FORM * self._lexicon.lift(self._lexicon.costs[at], 0) if is_form else 0.0

    def _find_tails(self, typing: Typing, completions: bool) -> tuple[Tail, ...]:
        parts = [
            part
            for part in self._parts.fitting(typing, completions, self._weights, _MOST_TAILS)
            if self._seen.can_close(part.key) and part.key.isalpha() and not self._parts.is_name(part)
        ]
        if not parts:
            return ()
        keys, spellings, ids, _ = zip(*parts, strict=True)
        allowed = self._guard.keep(typing.alone(completions), rerank.Candidates(spellings, keys, ids))
        return tuple(
            self._tail(part, typing) for part, is_kept in zip(parts, allowed, strict=True) if is_kept
        )

    def _tail(self, part: Part, typing: Typing) -> Tail:
        count = float(self._weights[part.word_id]) if part.word_id else UNSEEN * part.promise
        share = count / self._total * self._habits.chance_of(typing.letters, part.key)
        share *= _TYPED_OUT if len(part.key) == typing.size > SHORTEST_PART else 1
        votes = 2 * self._seen.capitalised[part.key] - self._seen.tails[part.key]
        is_noun = votes > 0 if votes else not part.spelling.islower()
        frequency = self._host.ngram.frequency(part.word_id) or 1.0
        return Tail(share, part.spelling.lower(), part.word_id, frequency, is_noun)
