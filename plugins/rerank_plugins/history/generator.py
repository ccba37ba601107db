"""Proposing the person's own words, and lifting them over the model's prior."""

import functools
import itertools
import threading
from operator import add, truediv

import rerank
from rerank import LearnedWord
from rerank_plugins.history.evidence import Evidence, Recall, UnigramCache
from rerank_plugins.history.index import ProfileIndex
from rerank_plugins.history.offers import Offer
from rerank_plugins.history.orthography import Orthography
from rerank_plugins.history.phrasebook import Phrasebook
from rerank_plugins.history.shapes import Shapes

_TYPO_SHARE = 0.02
"""A probable typo gets at most this share of the probability of the word that was meant."""
_FRESH_FOR_WORDS = 300
_CAPITAL_TYPED = 0.05
"""The mass of a name that the model lacks, when its capital is typed inside a sentence."""
_MOST_LIFT = (4.0, 1e3, 1e9)
"""By the letters typed: how many times its probability a word may gain for standing in the text."""
_UNKNOWN_PRIOR = 1e-5
_ECHO = 0.3
"""What the word just typed keeps of its probability, most of which is smoothing's."""
_TINY = 1e-300


class History:
    """Offers the person's own words and phrases, and favours those that they have used."""

    def __init__(self, host: rerank.Host) -> None:
        self._host = host
        self._profile = host.profile
        self._fold = host.language.fold
        self._prior = host.ngram.prior
        self._shapes = Shapes(host)
        self._orthography = Orthography(host)
        self._lock = threading.Lock()
        self._choices = rerank.Choices(epoch=(-1, -1))
        self._evidence = functools.lru_cache(64)(self._gather)
        self._latest: Offer | None = None
        self._catch_up()
        self._index.top(self._shapes.letters, "")  # Sorts now, and not at the first keystroke.

    def warm_up(self) -> None:
        self._orthography.warm_up()

    def generate(self, context: rerank.Context, limit: int) -> list[str | rerank.Proposal]:
        with self._lock:
            offer = self._offer(context)
            proposed: list[str | rerank.Proposal] = [proposal for proposal, _ in offer.others]
            for word in filter(None, map(offer.word, offer.keys[:limit])):
                is_name = word.key in offer.evidence.masses and offer.evidence.is_name(word.key)
                own = self._orthography.respelling(word, context.tokens, is_name)
                proposed.append(rerank.Proposal(own) if own else self._orthography.usual(word))
            return proposed

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        """The lift that turns the model's probability into the sum of it and the person's."""
        with self._lock:
            offer, keys = self._offer(context), candidates.keys
            masses = self._masses(keys, offer)
            in_text = offer.evidence.in_text
            echo = context.tokens[-1].key if context.tokens and not (context.prefix or context.keys) else None
            if not (self._index.words or any(masses) or echo in keys) and in_text.keys().isdisjoint(keys):
                return [1.0] * len(masses)
            priors = self._prior(context, candidates)
            most = _MOST_LIFT[min(len(context.prefix) + len(context.keys), len(_MOST_LIFT) - 1)]
            for key in in_text.keys() & keys:
                at = keys.index(key)
                masses[at] += min(in_text[key], most * (priors[at] if candidates.ids[at] else _UNKNOWN_PRIOR))
            totals = list(map(add, masses, priors))
            if self._index.words:
                habits = map(self._unigrams.__getitem__, keys)
                totals = [
                    total + mass + rescaling * prior
                    for total, prior, (mass, rescaling) in zip(totals, priors, habits, strict=True)
                ]
            if echo in keys:
                at = keys.index(echo)
                masses[at] = offer.evidence.masses.get(echo, 0.0)
                totals[at] = masses[at] + _ECHO * (priors[at] if candidates.ids[at] else _UNKNOWN_PRIOR)
            if 0 in candidates.ids:
                for at, known in enumerate(candidates.ids):
                    # An unknown word's prior is that of all unknown words together, so it keeps none of it.
                    if not known and (own := masses[at] + self._unigrams[keys[at]][0] * (keys[at] != echo)):
                        totals[at] = min(own, self._ceiling(context, offer, candidates.keys[at]))
            return list(map(truediv, totals, priors if all(priors) else [prior + _TINY for prior in priors]))

    def promote(self, context: rerank.Context) -> list[str]:
        """Fresh names, the newest if the model lacks it, and the phrases that were asked for. No model can
        foresee these, but a promotion takes another word's place."""
        if not (self._index.words or self._choices.shortcuts):
            return []
        with self._lock:
            offer, index = self._offer(context), self._index
            promoted = list(map(self._fold, offer.assured))
            for place, name in enumerate(offer.names):
                fresh = index.clock - index.words[name].last < _FRESH_FOR_WORDS
                is_due = fresh or not (place or self._orthography.id_of(name))
                if is_due and self._ceiling(context, offer, name) == 1:
                    promoted.append(name)
            return promoted

    def _catch_up(self) -> None:
        while (choices := self._profile.choices) is not self._choices:
            old, self._choices = self._choices, choices
            if (choices.epoch, choices.known_words, choices.allowed) != (
                old.epoch,
                old.known_words,
                old.allowed,
            ):
                self._index = ProfileIndex(self._orthography.is_name, self._orthography.count_unknown)
                self._index.update(self._allowed_words())
            changed = self._profile.words(since=self._index.clock)
            self._index.update(list(filter(self._is_known, changed)) if choices.known_words else changed)
            self._recall = Recall(self._host, self._index.trust)
            self._unigrams = UnigramCache(self._index, self._orthography.frequency)
            self._phrasebook = Phrasebook(self._host, self._orthography.frequency)
            self._evidence.cache_clear()
            self._latest = None

    def _allowed_words(self) -> list[LearnedWord]:
        """Those that the model lacks, as if each had been listed once, long ago."""
        return [
            LearnedWord(key, spelling, 1, 1, 0, True)
            for key, spelling in self._choices.spellings.items()
            if " " not in key and not self._orthography.id_of(key)
        ]

    def _is_known(self, word: LearnedWord) -> bool:
        vouched = word.listed or word.key in self._choices.allowed
        return bool(vouched or self._orthography.id_of(word.key) or not any(map(str.isalpha, word.key)))

    def _gather(self, text: str, tokens: tuple[rerank.Token, ...]) -> Evidence:
        evidence = Evidence(self._host, self._recall, text, tokens)
        if self._choices.known_words:
            evidence.written = {key: word for key, word in evidence.written.items() if self._is_known(word)}
        return evidence

    def _offer(self, context: rerank.Context) -> Offer:
        """What there is to propose, worked out once for `generate` and `score`."""
        self._catch_up()
        if self._latest and self._latest.context is context:
            return self._latest
        text = context.text
        run = "" if not text or text[-1].isspace() else text.rsplit(None, 1)[-1]
        evidence = self._evidence(text[: len(text) - len(run)], context.tokens)
        offer = Offer(context, evidence, self._index, self._shapes)
        if run and not context.keys and (run != context.typed or self._choices.shortcuts):
            offer.add_for_run(run, self._choices.shortcuts, self._fold)
        if evidence.phrases and context.completions:
            offer.add_phrase(self._host)
        if context.keys:
            offer.add_keyed_shortcuts(self._choices.shortcuts)
        elif "'" in context.prefix and self._host.language.code == "en":
            offer.add_possessive(self._host.language)
        elif self._index.words and (sentence := self._phrasebook.find(context)):
            offer.add_sentence(sentence, self._host)
        self._latest = offer
        return offer

    def _masses(self, keys: tuple[str, ...], offer: Offer) -> list[float]:
        masses = list(map(offer.evidence.masses.get, keys, itertools.repeat(0.0)))
        for proposal, mass in offer.others:
            if (key := self._fold(proposal.word)) in keys:
                masses[keys.index(key)] += mass
        if offer.names and offer.context.typed[0].isupper() and not offer.context.sentence_start:
            for key in offer.names:
                if key in keys and not self._orthography.id_of(key):
                    masses[keys.index(key)] += _CAPITAL_TYPED
        return masses

    def _ceiling(self, context: rerank.Context, offer: Offer, key: str) -> float:
        """Keeps a probable typo behind the word that was meant, until the letters typed rule that word out."""
        word, vocabulary = offer.word(key), self._host.vocabulary
        meant = self._orthography.meant(word) if word and key not in self._choices.allowed else 0
        if not meant or not vocabulary.keys[meant].startswith(context.prefix):
            return 1.0
        return _TYPO_SHARE * float(self._prior(context, rerank.Candidates.from_ids([meant], vocabulary))[0])
