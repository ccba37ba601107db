"""What is proposed for a finished word, and for one that is being typed."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import rerank
from rerank_plugins.spelling.prior import Prior
from rerank_plugins.spelling.search.nearest import Effort, Near
from rerank_plugins.spelling.speller import SLIP, Speller

_FOR_A_WORD = Effort(count=30, beam=11, reach=25, edges=15_000)
_FOR_A_BEGINNING = Effort(count=30, beam=7, reach=13, edges=1500)
_OFFERED_WHILE_TYPING = 6
_UNFINISHED = 1.0
"""A correction takes a completion's place in the list, so it has to be that much likelier."""
_SPACE_MISSED, _SPACE_MIS_HIT = 4.0, 6.0
_CAPITAL_MISSED = 2.0
_STRAY_DIGIT = re.compile(r"(?<!\w)[^\W\d_]{2,}\d$")


class Offer(NamedTuple):
    proposal: rerank.Proposal
    word_id: int
    lift: float
    """Over the n-gram's probability for that id."""


class Offers:
    def __init__(self, host: rerank.Host, speller: Speller) -> None:
        self._host = host
        self._vocabulary = host.vocabulary
        self._speller = speller
        self._lexicon = speller.lexicon
        self._prior = Prior(host)

    def for_word(self, context: rerank.Context) -> dict[str, Offer]:
        """The word itself is among them if it is right."""
        own, typed = self._speller.own, context.prefix
        shelves = [self._lexicon.common, self._lexicon.rare, own.shelf]
        accepted = self._speller.accepts(context.typed, context.sentence_start)
        offers = {}
        for near in self._speller.finder.nearest(typed, shelves, _FOR_A_WORD):
            if near.key in own.spellings and not self._vocabulary.id_of(near.key):
                spelling = own.spellings[near.key]
                if accepted if near.key == typed else self._speller.accepts(spelling, False):
                    lift = math.exp(-near.error - SLIP) if near.error else 1.0
                    offers[near.key] = Offer(rerank.Proposal(spelling, "correction"), 0, lift)
            else:
                offers[near.key] = self._offer(context, near, SLIP)
        if accepted and typed not in offers:
            cost = min(self._speller.cost_as_typed(context.typed, context.sentence_start), 100)
            offer = self._offer(context, Near(typed, 0, cost, 0), SLIP)
            offers[typed] = offer._replace(proposal=rerank.Proposal(context.typed, "correction"))
        return dict(self._as_two_words(context)) | offers

    def for_beginning(self, context: rerank.Context) -> dict[str, Offer]:
        """Words that do not begin as typed, and rare words that do. The n-gram proposes the rest."""
        fitting = self._host.matching_ids(context)
        lost = all(start == end for start, end in fitting)
        shelves = [self._lexicon.common, *[self._lexicon.rare] * lost]
        before_digit = _STRAY_DIGIT.search(context.text[-80 : -len(context.typed)])
        typed = before_digit[0] + context.typed if before_digit else context.typed
        found = self._speller.finder.nearest(
            self._host.language.fold(typed), shelves, _FOR_A_BEGINNING, whole=False
        )
        offers = {}
        for near in found:
            offer = self._offer(context, near, SLIP + _UNFINISHED, len(typed) if before_digit else None)
            if not any(start <= offer.word_id < end for start, end in fitting):
                offers[near.key] = offer
        if lost:
            offers.update(self._as_two_words(context))
        priors = self._prior.of(context, [offer.word_id for offer in offers.values()])
        ranked = sorted(zip(offers.items(), priors, strict=True), key=lambda pair: -pair[0][1].lift * pair[1])
        return dict(item for item, _ in ranked[:_OFFERED_WHILE_TYPING])

    def _offer(self, context: rerank.Context, near: Near, slip: float, replaces: int | None = None) -> Offer:
        word_id, spelling = self._vocabulary.id_of(near.key), self._lexicon.spelling(near.key, near.note)
        cost = near.error and near.error + slip
        if not word_id:
            cost += near.cost - self._lexicon.rare.base
        if (
            context.typed.islower()
            and not spelling.islower()
            and near.key not in self._host.language.always_capital
        ):
            cost += _CAPITAL_MISSED
        kind = "correction" if near.error or context.finished else "completion"
        return Offer(rerank.Proposal(spelling, kind, replaces), word_id, math.exp(-cost))

    def _as_two_words(self, context: rerank.Context) -> Iterator[tuple[str, Offer]]:
        typed, id_of, spellings = context.prefix, self._vocabulary.id_of, self._vocabulary.spellings
        for cut in range(1, len(typed)):
            head = typed[:cut]
            readings = [(typed[cut:], _SPACE_MISSED)]
            if typed[cut] in self._speller.habits.above_space:
                readings.append((typed[cut + 1 :], _SPACE_MIS_HIT))
            for tail, cost in readings if id_of(head) else ():
                if id_of(tail) and self._lexicon.cost(head) + self._lexicon.cost(tail) < math.inf:
                    first, second = id_of(head), id_of(tail)
                    odds = self._prior.of_pair(context, first, second) / (
                        self._prior.of(context, [0])[0] or 1
                    )
                    proposal = rerank.Proposal(f"{spellings[first]} {spellings[second]}", "correction")
                    yield f"{head} {tail}", Offer(proposal, 0, odds * math.exp(-cost - SLIP))
