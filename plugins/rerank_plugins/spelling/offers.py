"""What is proposed for a finished word, and for one that is being typed."""

import functools
import math
from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import NamedTuple

import rerank
from rerank_plugins.spelling.hyphenated import Hyphenated
from rerank_plugins.spelling.own_words import OwnWords
from rerank_plugins.spelling.rescoring import Rescorer
from rerank_plugins.spelling.search.keyed import KeyedSearch
from rerank_plugins.spelling.search.nearest import Near, SearchLimits
from rerank_plugins.spelling.speller import TYPO, Speller

_FOR_A_WORD = SearchLimits(most_words=30, reach=24, sure=8.5)
"""No one typo costs more than `sure`. The beam is the language's."""
_FOR_A_BEGINNING = SearchLimits(most_words=20, reach=14, beam=8)
_BESIDE_COMPLETIONS = SearchLimits(most_words=10, reach=9, beam=7)
_FOR_A_SHORT_FORM = SearchLimits(most_words=5, reach=6, beam=6)
_SHORT_FORM = range(4, 8)
_BROKEN_OFF = 6.0
_HYPHEN_MISSED = TYPO + 1.0
_FIRST_PART_TYPED = -9.0
"""A hyphenated word's cost is for having no context, and its first part says much."""
_MANY_FIT = 50
"""A beginning that so many words share is seldom a typo, and if it is, a later letter will show it."""
_OFFERED_WHILE_TYPING = 5
_UNFINISHED = 1.0
"""A correction takes a completion's place in the list, so it has to be that much likelier."""
_AFTER_A_DIGIT = -10.0
"""The n-gram takes the letters after a digit for a new word, which they seldom are."""
_SPACE_MISSED, _SPACE_MIS_HIT = 4.0, 6.0
_CAPITAL_MISSED = 0.5
_TRUST_IN_COUNTS = 0.4
"""How far the lexicon's counts overrule the n-gram's frequencies, when there is a context."""
_LEAST_LIKELY = 100
_SEARCHES_KEPT = 512
"""A text repeats its unknown names and terms. Each search keeps about 6 kB."""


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
        self._ngram = host.ngram
        self._rescorer = Rescorer(speller.habits.sounds)
        self._keyed = KeyedSearch(speller.lexicon.rare, speller.alphabet, host.layout)
        self._neighbours = set(speller.habits.neighbours())
        self._search_with = functools.lru_cache(1)(self._new_search)

    def for_word(self, context: rerank.Context) -> dict[str, Offer]:
        """The corrections of a finished word, and the word itself if it is right."""
        own, typed = self._speller.own, context.prefix
        if "-" in typed.strip("-"):
            return self._for_parts(context)
        offers = dict(self._as_two_words(context))
        if not (is_right := self._speller.accepts(context.typed, context.sentence_start)):
            offers |= self._left_unfinished(context)
            found = self._speller.hyphenated.by_letters(typed, whole=True)
            offers |= self._with_hyphens(found, "correction", None, _HYPHEN_MISSED)
        for near in self._search_with(own)(typed):
            if near.error and (
                not self._is_own(near.key) or self._speller.accepts(own.spellings[near.key], False)
            ):
                error = self._rescorer.cost(typed, near.key, near.error)
                offer = self._finished(context, near._replace(error=error))
                offers[near.key] = max(offer, offers.get(near.key, offer), key=attrgetter("lift"))
        if is_right:
            cost = min(self._speller.cost_as_typed(context.typed, context.sentence_start), _LEAST_LIKELY)
            offers[typed] = self._finished(context, Near(typed, 0, cost, 0))
        return offers

    def for_beginning(self, context: rerank.Context, typed: str) -> dict[str, Offer]:
        """Words that do not begin as typed. If the n-gram has none that do, rare words and pairs of words too.

        `typed` is longer than the context's if it has a stray digit.
        """
        fitting, has_digit = self._host.matching_ids(context), typed != context.typed
        fit = 0 if has_digit else sum(end - start for start, end in fitting)
        if fit >= _MANY_FIT:
            return {}
        lost = not fit
        limits = _FOR_A_BEGINNING if lost else _BESIDE_COMPLETIONS
        lexicons = [self._lexicon.common, self._lexicon.rare] if lost else [self._lexicon.common]
        surcharge = _AFTER_A_DIGIT if has_digit else _UNFINISHED
        offers = dict(self._as_two_words(context)) if lost and not has_digit else {}
        for near in self._speller.finder.nearest(self._host.language.fold(typed), lexicons, limits, False):
            word_id = self._vocabulary.id_of(near.key)
            if typed[0].isdigit() and not self._opens_beside(typed, near.key):
                continue
            if lost or (near.error and not any(start <= word_id < end for start, end in fitting)):
                kind = "correction" if near.error else "completion"
                proposal = rerank.Proposal(self._lexicon.spelling(near.key, near.note), kind, len(typed))
                cost = self._typing_cost(typed, near, proposal.word) + surcharge * bool(near.error)
                offers[near.key] = Offer(
                    proposal, word_id, math.exp(-cost) * (1 if word_id else self._lexicon.lift(near.cost, 0))
                )
        if not has_digit:
            offers |= self._with_hyphens(
                self._speller.hyphenated.by_letters(context.prefix, False), "completion"
            )
        ids = [offer.word_id for offer in offers.values()]
        priors = dict(
            zip(offers, self._ngram.probabilities(context.tokens, ids, context.following), strict=True)
        )
        best = sorted(offers, key=lambda key: -offers[key].lift * priors[key])[:_OFFERED_WHILE_TYPING]
        return {key: offers[key] for key in best}

    def after_hyphen(self, typed: str) -> dict[str, Offer]:
        """Hyphenated words that begin so, where the n-gram's next part would not finish them."""
        found = [
            each
            for each in self._speller.hyphenated.after_hyphen(self._host.language.fold(typed))
            if each.spelling.count("-") > typed.count("-") or (typed.islower() and each.spelling[0].isupper())
        ]
        return self._with_hyphens(found, "completion", len(typed), _FIRST_PART_TYPED)

    def for_keys(self, context: rerank.Context) -> dict[str, Offer]:
        """The rare and the hyphenated words that a keypad's keys could mean."""
        fit = sum(end - start for start, end in self._host.matching_ids(context))
        if fit >= _MANY_FIT:
            return {}
        longer, offers = _OFFERED_WHILE_TYPING * (context.completions and fit < _OFFERED_WHILE_TYPING), {}
        for near in self._keyed.words(context.prefix, context.keys, longer):
            kind = "completion" if len(near.key) > len(context.prefix) + len(context.keys) else "keypad"
            proposal = rerank.Proposal(self._lexicon.spelling(near.key, near.note), kind)
            offers[near.key] = Offer(proposal, 0, self._lexicon.lift(near.cost, 0))
        keys = (self._host.layout.keys_for(context.prefix) or "") + context.keys
        found = self._speller.hyphenated.by_keys(keys, not context.completions)
        begun = [each for each in found if each.spelling.lower().replace("-", "").startswith(context.prefix)]
        whole = self._speller.hyphenated.by_keys(keys, True)
        return (
            offers
            | self._with_hyphens(begun, "completion")
            | self._with_hyphens([*set(whole) & set(begun)], "keypad")
        )

    def _with_hyphens(
        self, found: list[Hyphenated], kind: str, replaces: int | None = None, surcharge: float = 0.0
    ) -> dict[str, Offer]:
        return {
            self._host.language.fold(spelling): Offer(
                rerank.Proposal(spelling, kind, replaces), 0, self._lexicon.lift(cost + surcharge, 0)
            )
            for cost, spelling in found
        }

    def _for_parts(self, context: rerank.Context) -> dict[str, Offer]:
        """A hyphenated word as it is if its parts are right, or else with the first wrong one corrected."""
        parts = context.typed.split("-")
        at = next(
            (at for at, part in enumerate(parts) if not self._speller.accepts(part or "-", False)), None
        )
        if at is None:
            return {context.prefix: Offer(rerank.Proposal(context.typed, "correction"), 0, 1.0)}
        alone = context._replace(typed=parts[at], prefix=self._host.language.fold(parts[at]))
        offers = {}
        for proposal, word_id, lift in self.for_word(alone).values():
            word = "-".join([*parts[:at], proposal.word, *parts[at + 1 :]])
            key = self._host.language.fold(word)
            lift *= self._ngram.frequency(word_id) / self._ngram.frequency(0)
            lift *= math.exp(-_FIRST_PART_TYPED) if self._speller.hyphenated.by_letters(key, True) else 1
            offers[key] = Offer(rerank.Proposal(word, "correction"), 0, lift)
        return offers

    def _left_unfinished(self, context: rerank.Context) -> dict[str, Offer]:
        """Longer words, of which this may be the beginning, or a short form such as tomr."""
        if len(context.prefix) not in _SHORT_FORM:
            return {}
        found = self._speller.finder.nearest(context.prefix, [self._lexicon.common], _FOR_A_SHORT_FORM, False)
        return {
            near.key: self._finished(context, near._replace(error=near.error + _BROKEN_OFF))
            for near in found
            if len(near.key) > len(context.prefix) + 1
        }

    def _opens_beside(self, typed: str, key: str) -> bool:
        """Whether a word begins as typed, but for a letter whose key touches the digit's: 2ater, but not 5mins."""
        return key[1:].startswith(typed[1:].lower()) and (typed[0], key[0]) in self._neighbours

    def _new_search(self, own: OwnWords) -> Callable[[str], list[Near]]:
        """A search that remembers its answers, which hold for as long as the person's words stay the same."""
        lexicons = [self._lexicon.common, self._lexicon.rare, own.weighted]
        limits = _FOR_A_WORD._replace(beam=self._speller.habits.beam)
        search = functools.partial(self._speller.finder.nearest, lexicons=lexicons, limits=limits)
        return functools.lru_cache(_SEARCHES_KEPT)(search)

    def _finished(self, context: rerank.Context, near: Near) -> Offer:
        word_id = self._vocabulary.id_of(near.key)
        spelling, lift = self._lexicon.spelling(near.key, near.note), self._lexicon.lift(near.cost, word_id)
        if self._is_own(near.key):
            spelling, lift = self._speller.own.spellings[near.key], 1.0
        elif word_id and context.placed:
            lift **= _TRUST_IN_COUNTS
        lift *= math.exp(-self._typing_cost(context.typed, near, spelling))
        return Offer(rerank.Proposal(spelling, "correction"), word_id, lift)

    def _is_own(self, key: str) -> bool:
        return key in self._speller.own.spellings and not self._vocabulary.id_of(key)

    def _typing_cost(self, typed: str, near: Near, spelling: str) -> float:
        if not near.error:
            return 0.0
        opens_wrong = not near.key.startswith(self._host.language.fold(typed[0]))
        lacks_capital = typed.islower() and spelling != near.key
        return (
            TYPO
            + near.error
            + self._speller.habits.first_letter * opens_wrong
            + _CAPITAL_MISSED * lacks_capital
        )

    def _as_two_words(self, context: rerank.Context) -> Iterator[tuple[str, Offer]]:
        spellings = self._vocabulary.spellings
        for head, tail, cost in self._splits(context.prefix):
            first, second = self._vocabulary.id_of(head), self._vocabulary.id_of(tail)
            if first and second and self._lexicon.cost(head) + self._lexicon.cost(tail) < math.inf:
                if not self._speller.stand_apart(head, tail):
                    continue
                lift = self._lift_of_pair(context, first, second) * math.exp(-TYPO - cost)
                proposal = rerank.Proposal(f"{spellings[first]} {spellings[second]}", "correction")
                yield f"{head} {tail}", Offer(proposal, 0, lift)

    def _lift_of_pair(self, context: rerank.Context, first: int, second: int) -> float:
        """How much likelier two words in a row are than an unknown word, which the n-gram takes them for."""
        token = rerank.Token(self._vocabulary.spellings[first], self._vocabulary.keys[first], True)
        [opening] = self._ngram.probabilities(context.tokens, [first])
        [closing] = self._ngram.probabilities((*context.tokens, token), [second], context.following)
        return opening * closing / (self._ngram.probabilities(context.tokens, [0], context.following)[0] or 1)

    def _splits(self, typed: str) -> Iterator[tuple[str, str, float]]:
        elided, rest = self._host.language.split_elision(typed)
        for full in self._host.language.elisions[elided].split() if elided else ():
            yield full, rest, _SPACE_MISSED
        for cut in range(1, len(typed)):
            yield typed[:cut], typed[cut:], _SPACE_MISSED
            if typed[cut] in self._speller.habits.above_space:
                yield typed[:cut], typed[cut + 1 :], _SPACE_MIS_HIT
