"""Choosing among the built words at a keystroke."""

import math
from collections.abc import Callable, Iterator

import rerank
from rerank_plugins.spelling.building.compounds import Compounds
from rerank_plugins.spelling.building.elisions import Elisions
from rerank_plugins.spelling.building.parts import Built, Parts, Typing
from rerank_plugins.spelling.offers import Offer
from rerank_plugins.spelling.speller import Speller

_MANY_FIT = 50
_MOST = 6
_AFTER_ELISION = 0.1
"""About the share of a word's uses that follow a given elided word."""
_BEHIND = 7.0
"""In nats. A guess that is further behind the likeliest word that fits would only fill the list with oddities."""


class Builder:
    def __init__(self, host: rerank.Host, speller: Speller, guard: rerank.Filter) -> None:
        """`guard` judges a compound's last part, which no filter could find in the whole."""
        self._host, self._lexicon, self._guard = host, speller.lexicon, guard
        self._parts = parts = Parts(host, speller)
        self._elisions = Elisions(host, speller, parts) if host.language.elisions else None
        self._compounds = Compounds(host, speller, parts) if speller.habits.compounds else None

    def offers(self, context: rerank.Context) -> dict[str, Offer]:
        typing = Typing(context.prefix, context.keys)
        if not typing.size:
            return {}
        offers = {}
        if self._elisions and (elided := context.elision_due(self._host.language)):
            replaces = len(context.tokens[-1].text) + 1 + len(context.typed)
            offers = self._best(list(self._elisions.contracted(context, elided, typing)), 0.0, replaces)
        fitting = [(start, end) for start, end in self._host.matching_ids(context) if start < end]
        if sum(end - start for start, end in fitting) >= _MANY_FIT:
            return offers
        built = [
            *(self._elisions.begun(context, typing) if self._elisions else ()),
            *self._guarded_compounds(context, typing),
        ]
        best = max(
            (self._lexicon.lift(self._lexicon.costs[start:end].min(), 0) for start, end in fitting), default=0
        )
        new = [
            each for each in built if not self._host.vocabulary.id_of(self._host.language.fold(each.spelling))
        ]
        return self._best(new, best) | offers

    def corrections(
        self, context: rerank.Context, corrected: Callable[[rerank.Context], dict[str, Offer]]
    ) -> dict[str, Offer]:
        """Elided forms for a finished word: with the apostrophe that it lacks, or with the rest `corrected`."""
        if not self._elisions:
            return {}
        elided, rest = self._host.language.split_elision(context.prefix)
        if not (elided and rest):
            return self._best(list(self._elisions.begun(context, Typing(context.prefix))), kind="correction")
        alone = context._replace(prefix=rest, typed=context.typed[len(elided) :])
        frequency = self._host.ngram.frequency
        return self._best(
            [
                Built(elided + proposal.word, lift * frequency(word_id) / frequency(0) * _AFTER_ELISION)
                for key, (proposal, word_id, lift) in corrected(alone).items()
                if key.isalpha() and self._host.language.elides_before(key)
            ],
            kind="correction",
        )

    def _guarded_compounds(self, context: rerank.Context, typing: Typing) -> Iterator[Built]:
        for built, tail, typed in self._compounds.begun(context, typing) if self._compounds else ():
            alone = rerank.Candidates((tail.spelling,), (tail.key,), (tail.word_id,))
            if all(self._guard.keep(context._replace(prefix=typed.letters, keys=typed.keys), alone)):
                yield built

    def _best(
        self, built: list[Built], rival: float = 0.0, replaces: int | None = None, kind: str = "completion"
    ) -> dict[str, Offer]:
        built.sort(key=lambda each: -each.lift)
        least = max(rival, built[0].lift if built else 0) * math.exp(-_BEHIND)
        offers: dict[str, Offer] = {}
        for spelling, lift in built:
            if lift <= least or len(offers) == _MOST:
                break
            key = self._host.language.fold(spelling)
            proposal = rerank.Proposal(spelling, kind, replaces)
            offers.setdefault(key, Offer(proposal, self._host.vocabulary.id_of(key), lift))
        return offers
