"""Unigram, bigram and trigram caches. They are read once a word, and used at each of its letters.

Each source gives a word some mass, on the scale of a probability, which is added to the model's.
"""

import functools
from collections.abc import Callable, Collection
from typing import NamedTuple

import rerank
from rerank import LearnedWord
from rerank_plugins.history.index import ProfileIndex


class CacheWeight(NamedTuple):
    """A cache's smoothing: a word seen `count` times in `total` gets weight * count / (total + pseudo_count)."""

    weight: float
    pseudo_count: float

    def per_use(self, total: float) -> float:
        return self.weight / (total + self.pseudo_count)


# Fitted for keystroke savings on text that no reported figure uses.
RESCALING = CacheWeight(0.34, 0.4)
"""Multiplies the model's probability instead. Here `total` is the count that the model expects of the word."""
USE = CacheWeight(0.05, 50)
RECENCY = CacheWeight(0.02, 1)
"""Here `total` is the number of words learned since."""
AFTER_ONE = CacheWeight(1.5, 80)
AFTER_TWO = CacheWeight(0.17, 1.5)
IN_TEXT = CacheWeight(0.5, 250)
AFTER_IN_TEXT = CacheWeight(0.2, 1.5)
PHRASE = CacheWeight(0.05, 1)

_FOLLOWERS = 20
_PHRASES = 8
_CACHED = 1024
_NAMES = 200
_USES_FOR_A_NAME = (2, 1)
"""After one token and after two: how often a word must have had a capital there."""


class Phrase(NamedTuple):
    mass: float
    last: int
    uses: int
    first: str
    """The key of its next token."""
    text: str


class UnigramCache(dict[str, tuple[float, float]]):
    """For each key, a mass and a rescaling for how often and how lately it was used. Filled as it is asked."""

    def __init__(self, index: ProfileIndex, frequency: Callable[[str], float]) -> None:
        self._index = index
        self._frequency = frequency
        self._per_use = index.trust * USE.per_use(index.total)

    def __missing__(self, key: str) -> tuple[float, float]:
        index = self._index
        if (word := index.words.get(key)) is None:
            return 0.0, 0.0
        mass = self._per_use * word.uses + RECENCY.weight / (index.clock - word.last + RECENCY.pseudo_count)
        rescaling = (
            word.uses * RESCALING.weight / (index.total * self._frequency(key) + RESCALING.pseudo_count)
        )
        self[key] = mass, rescaling
        return mass, rescaling


class Recall:
    """The profile's answers, kept until it changes. `trust` is the index's."""

    def __init__(self, host: rerank.Host, trust: float) -> None:
        self._profile = host.profile
        self._sources = (
            (CacheWeight(trust * AFTER_ONE.weight, AFTER_ONE.pseudo_count), AFTER_TWO) if trust else ()
        )
        self._followers = functools.lru_cache(_CACHED)(self._find_followers)
        self._phrases = functools.lru_cache(_CACHED)(self._find_phrases)
        self._names = functools.lru_cache(_CACHED)(
            lambda context: dict(host.profile.names_after(context, _NAMES))
        )

    def after(self, tokens: tuple[rerank.Token, ...]) -> tuple[dict[str, float], list[Phrase]]:
        """The followers' masses and the phrases. A longer context is looked up only if the shorter is known."""
        masses: dict[str, float] = {}
        for context, source in zip(self._profile.contexts(tokens), self._sources, strict=False):
            if not (followers := self._followers(context, source)):
                return masses, []
            _merge(masses, followers)
        return masses, self._phrases(tokens) if masses else []

    def is_name_after(self, tokens: tuple[rerank.Token, ...], key: str) -> bool:
        """Whether the person writes this word as a name here, as Rose after ring."""
        contexts = zip(self._profile.contexts(tokens), _USES_FOR_A_NAME, strict=False)
        return any(self._names(context).get(key, 0) >= least for context, least in contexts)

    def _find_followers(self, context: str, source: CacheWeight) -> dict[str, float]:
        return _masses(source, self._profile.followers(context, _FOLLOWERS))

    def _find_phrases(self, tokens: tuple[rerank.Token, ...]) -> list[Phrase]:
        rows = self._profile.phrases(tokens, _PHRASES)
        per_use = PHRASE.per_use(sum([row[2] for row in rows]))
        phrases = [
            Phrase(per_use * count, last, count, rest[: rest.index(" ")], text)
            for rest, text, count, last in rows
            if rest.count(" ") > 1 and rest[0].isalnum()
        ]
        return sorted(phrases, reverse=True)


class Evidence:
    def __init__(
        self, host: rerank.Host, recall: Recall, text: str, tokens: tuple[rerank.Token, ...]
    ) -> None:
        """`text` is finished, and `tokens` are this sentence's."""
        self.masses, self.phrases = recall.after(tokens)
        self.is_name = functools.partial(recall.is_name_after, tokens)
        self.in_text: dict[str, float] = {}
        """The masses for merely standing in the text, which say nothing of whether a word fits here."""
        self.written: dict[str, LearnedWord] = {}
        self._read_text(host, text, tokens[-1].key if tokens else None)
        together = self.masses.copy()
        _merge(together, self.in_text)
        self.ranked = sorted(together, key=together.__getitem__, reverse=True)

    def _read_text(self, host: rerank.Host, text: str, latest: str | None) -> None:
        uses: dict[str, int] = {}
        followers: dict[str, int] = {}
        for sentence in host.tokeniser.sentences(text):
            before = None
            for spelling, key, is_word in sentence:
                if is_word:
                    uses[key] = uses.get(key, 0) + 1
                    self.written[key] = LearnedWord(key, spelling, before is not None, uses[key], 0, False)
                    if latest and before == latest:
                        followers[key] = followers.get(key, 0) + 1
                before = key
        self.in_text = _masses(IN_TEXT, [pair for pair in uses.items() if pair[0] != latest])
        if followers:
            _merge(self.masses, _masses(AFTER_IN_TEXT, followers.items()))


def _masses(source: CacheWeight, counts: Collection[tuple[str, int]]) -> dict[str, float]:
    per_use = source.per_use(sum([count for _, count in counts]))
    return {key: per_use * count for key, count in counts}


def _merge(masses: dict[str, float], more: dict[str, float]) -> None:
    shared = {key: masses[key] + more[key] for key in masses.keys() & more.keys()}
    masses |= more
    masses |= shared
