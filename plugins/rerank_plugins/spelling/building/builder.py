"""Choosing among the built words at a keystroke."""

import math
from collections import Counter
from collections.abc import Callable

import rerank
from rerank_plugins.spelling.building.compounds import Compounds
from rerank_plugins.spelling.building.elisions import Elisions
from rerank_plugins.spelling.building.parts import Built, Parts, Typing
from rerank_plugins.spelling.offers import Offer
from rerank_plugins.spelling.speller import Speller

_MANY_FIT = 50
_MOST = 6
_SAME_READING, _LAST_KEYS = 0.05, 3
_AFTER_ELISION = 0.1
"""About the share of a word's uses that follow a given elided word."""
_BEHIND = 8.0
"""In nats. A guess that is further behind the likeliest word that fits would only fill the list with oddities."""


class Builder:
    def __init__(self, host: rerank.Host, speller: Speller, guard: rerank.Filter) -> None:
        self._host, self._lexicon = host, speller.lexicon
        parts = Parts(host, speller)
        self._elisions = Elisions(host, speller, parts) if host.language.elisions else None
        self._compounds = Compounds(host, speller, parts, guard) if speller.habits.compounds else None

    def warm_up(self) -> None:
        if self._elisions:
            self._elisions.warm_up()

    def offers(self, context: rerank.Context) -> dict[str, Offer]:
        """For a word that is being typed. While many listed words fit, only those that mend `je a` to `j'ai`."""
        typing = Typing(context.prefix, context.keys)
        offers = {}
        if self._elisions and (elided := context.elision_due(self._host.language)):
            replaces = len(context.tokens[-1].text) + 1 + len(context.typed)
            offers = self._best(list(self._elisions.contracted(context, elided, typing)), replaces)
        fitting = [(start, end) for start, end in self._host.matching_ids(context) if start < end]
        if sum(end - start for start, end in fitting) >= _MANY_FIT:
            return offers
        cost = min((self._lexicon.costs[start:end].min() for start, end in fitting), default=math.inf)
        least = self._lexicon.lift(cost + _BEHIND, 0)
        built = [
            *(self._elisions.begun(context, typing) if self._elisions else ()),
            *(self._compounds.begun(context, typing, least) if self._compounds else ()),
        ]
        id_of, fold = self._host.vocabulary.id_of, self._host.language.fold
        new = [each for each in built if each.lift > least and not id_of(fold(each.spelling))]
        return self._best(_varied(new, typing.size) if context.keys else new) | offers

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

    def _best(
        self, built: list[Built], replaces: int | None = None, kind: str = "completion"
    ) -> dict[str, Offer]:
        built.sort(key=lambda each: -each.lift)
        least = built[0].lift * math.exp(-_BEHIND) if built else 0
        offers: dict[str, Offer] = {}
        for spelling, lift in built:
            if lift <= least or len(offers) == _MOST:
                break
            key = self._host.language.fold(spelling)
            proposal = rerank.Proposal(spelling, kind, replaces)
            offers.setdefault(key, Offer(proposal, self._host.vocabulary.id_of(key), lift))
        return offers


def _varied(built: list[Built], pressed: int) -> list[Built]:
    """The words, each lowered for every likelier one that reads the last keys as the same letters."""
    readings: Counter[str] = Counter()
    varied = []
    for spelling, lift in sorted(built, key=lambda each: -each.lift):
        reading = spelling[:pressed][-_LAST_KEYS:]
        varied.append(Built(spelling, lift * _SAME_READING ** readings[reading]))
        readings[reading] += 1
    return varied
