"""Proposing the person's own words, and lifting them over the model's prior."""

import functools
import itertools
import threading
from collections.abc import Callable, Iterable
from typing import NamedTuple

import rerank
from rerank_plugins.history.evidence import RECENCY, USE, Evidence
from rerank_plugins.history.lexicon import Learned, Lexicon
from rerank_plugins.history.orthography import Orthography
from rerank_plugins.history.shapes import Shapes

_FROM_CONTEXT = 5
_SLIP_SHARE = 0.02
"""A probable slip gets at most this share of the probability of the word that was meant."""
_LETTERS_FOR_A_NAME = 2
_TINY = 1e-300


class _Offer(NamedTuple):
    """All that one keystroke needs, made once for `generate` and `score`."""

    proposals: list[str | rerank.Proposal]
    masses: dict[str, float]
    """By key, of the proposals that are not plain words."""
    names: list[str]
    evidence: Evidence


class History:
    """Offers the person's own words and phrases, and favours those that they have used."""

    def __init__(self, host: rerank.Host) -> None:
        self._host = host
        self._profile = host.profile
        self._fold = host.language.fold
        self._prior = host.component("ngram").score
        self._shapes = Shapes(host)
        self._orthography = Orthography(host)
        self._lock = threading.Lock()
        self._choices = self._profile.choices._replace(epoch=(-1, -1))
        self._evidence = functools.lru_cache(64)(self._gather)
        self._offer = functools.lru_cache(16)(self._make_offer)
        self._catch_up()
        self._lexicon.leaders(self._shapes.letters, "")  # Sorts now, and not at the first keystroke.

    def generate(self, context: rerank.Context, limit: int) -> list[str | rerank.Proposal]:
        with self._lock:
            self._catch_up()
            return self._offer(context).proposals[:limit]

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        """1 + mass / prior: times the prior, that is the sum of the model's probability and the person's."""
        with self._lock:
            self._catch_up()
            offer = self._offer(context)
            masses = self._masses(candidates.keys, offer)
            if not any(masses):
                return [1.0] * len(masses)
            if context.following:
                context = context._replace(following="")
            priors = self._prior(context, candidates)
            # The prior of an unknown word is that of all unknown words together, so none of it is kept.
            totals = [
                mass + prior if known or not mass else mass
                for mass, prior, known in zip(masses, priors, candidates.ids, strict=True)
            ]
            self._promote_names(offer, candidates, totals)
            self._demote_slips(context, offer, candidates, totals)
            return [total / (prior or _TINY) for total, prior in zip(totals, priors, strict=True)]

    def _catch_up(self) -> None:
        while (choices := self._profile.choices) is not self._choices:
            old, self._choices = self._choices, choices
            if (
                choices.epoch != old.epoch
                or choices.known_words != old.known_words
                or choices.allowed != old.allowed
            ):
                self._lexicon = Lexicon(self._orthography.is_name, self._orthography.is_unknown)
            changed = self._profile.words(since=self._lexicon.clock)
            self._lexicon.update(list(filter(self._is_known, changed)) if choices.known_words else changed)
            self._evidence.cache_clear()
            self._offer.cache_clear()

    def _is_known(self, word: Learned) -> bool:
        vouched = word.listed or word.key in self._choices.allowed
        return bool(vouched or self._orthography.id_of(word.key) or not any(map(str.isalpha, word.key)))

    def _gather(self, text: str, tokens: tuple[rerank.Token, ...]) -> Evidence:
        return Evidence(self._host, text, tokens, self._lexicon.trust)

    def _word(self, key: str, evidence: Evidence) -> Learned | None:
        if word := self._lexicon.words.get(key):
            return word
        word = evidence.written.get(key)
        return word if word and (not self._choices.known_words or self._is_known(word)) else None

    def _make_offer(self, context: rerank.Context) -> _Offer:
        text = context.text
        run = "" if not text or text[-1].isspace() else text.rsplit(None, 1)[-1]
        evidence = self._evidence(text[: len(text) - len(run)], context.tokens)
        shape, beginning, fits = self._shapes.matching(context.prefix, context.keys, context.completions)
        leaders = list(filter(fits, self._lexicon.leaders(shape, beginning)))
        names = []
        if len(context.prefix) >= _LETTERS_FOR_A_NAME:
            names = [
                name.key for name in self._lexicon.newest_names(map(self._lexicon.words.__getitem__, leaders))
            ]
        offer = _Offer([], {}, names, evidence)
        if run and not context.keys:
            self._offer_for_run(offer, run, context)
        if context.completions and evidence.phrases:
            self._offer_phrase(offer, context, fits)
        keys = dict.fromkeys([*itertools.islice(filter(fits, evidence.ranked), _FROM_CONTEXT), *leaders])
        offer.proposals.extend(self._spelled(keys, evidence))
        return offer

    def _spelled(self, keys: Iterable[str], evidence: Evidence) -> Iterable[str | rerank.Proposal]:
        """A bare `Proposal` respells a word that the model has proposed too."""
        for key in keys:
            if word := self._word(key, evidence):
                spelling, known = self._orthography.spelling(word), self._orthography.id_of(key)
                is_usual = not known or spelling == self._host.vocabulary.spellings[known]
                yield spelling if is_usual else rerank.Proposal(spelling)

    def _offer_for_run(self, offer: _Offer, run: str, context: rerank.Context) -> None:
        """Shortcuts, numbers and codes are matched by all that was typed since the last space."""
        for typed in dict.fromkeys([run, run.lstrip("([\"'“‘#$£€")]):
            key = self._fold(typed)
            if expansion := self._choices.shortcuts.get(key):
                self._offer_exactly(offer, rerank.Proposal(expansion, "shortcut", len(typed)), 1.0)
            if typed and typed != context.typed and context.completions:
                for longer in self._lexicon.leaders(self._shapes.letters, key):
                    if longer != key:
                        word = self._lexicon.words[longer]
                        mass = word.uses / (word.uses + 1)
                        self._offer_exactly(
                            offer, rerank.Proposal(word.spelling, "completion", len(typed)), mass
                        )

    def _offer_phrase(self, offer: _Offer, context: rerank.Context, fits: Callable[[str], bool]) -> None:
        """Only the likeliest, since each takes a word's place in the list."""
        phrase = next((phrase for phrase in offer.evidence.phrases if fits(phrase.first)), None)
        if phrase is None:
            return
        tokens = [token for sentence in self._host.tokeniser.sentences(phrase.text) for token in sentence]
        if self._choices.known_words and not all(
            token.key in self._lexicon.words for token in tokens if token.is_word
        ):
            return
        start = 0
        for token in tokens[: len(context.tokens)]:
            start = phrase.text.index(token.text, start) + len(token.text)
        self._offer_exactly(offer, rerank.Proposal(phrase.text[start:].lstrip(), "phrase"), phrase.mass)

    def _offer_exactly(self, offer: _Offer, proposal: rerank.Proposal, mass: float) -> None:
        offer.proposals.append(proposal)
        offer.masses.setdefault(self._fold(proposal.word), mass)

    def _masses(self, keys: tuple[str, ...], offer: _Offer) -> list[float]:
        lexicon, in_context = self._lexicon, offer.evidence.masses
        masses = [in_context.get(key, 0.0) for key in keys]
        if lexicon.words:
            per_use, (weight, doubt) = lexicon.trust * USE.per_use(lexicon.total), RECENCY
            now = lexicon.clock + doubt
            masses = [
                mass + per_use * word.uses + weight / (now - word.last) if word else mass
                for mass, word in zip(masses, map(lexicon.words.get, keys), strict=True)
            ]
        for key in offer.masses.keys() & keys if offer.masses else ():
            masses[keys.index(key)] += offer.masses[key]
        return masses

    def _promote_names(self, offer: _Offer, candidates: rerank.Candidates, totals: list[float]) -> None:
        """The model cannot foresee a name, so a recent one ranks at least with the second word."""
        if offer.names and len(totals) > 1:
            second = sorted(totals)[-2]
            for name in offer.names:
                if name in candidates.keys:
                    at = candidates.keys.index(name)
                    totals[at] = max(totals[at], 0.99 * second)

    def _demote_slips(
        self, context: rerank.Context, offer: _Offer, candidates: rerank.Candidates, totals: list[float]
    ) -> None:
        """Until the letters typed rule out the word that was meant."""
        vocabulary = self._host.vocabulary
        for at, known in enumerate(candidates.ids):
            if known or (key := candidates.keys[at]) in self._choices.allowed or key in offer.masses:
                continue
            word = self._word(key, offer.evidence)
            meant = self._orthography.meant(word) if word else 0
            if meant and vocabulary.keys[meant].startswith(context.prefix):
                (prior,) = self._prior(context, rerank.Candidates.from_ids([meant], vocabulary))
                totals[at] = min(totals[at], _SLIP_SHARE * prior)
