"""What the finished words say about the next one. Worked out once a word, and used at each of its letters.

Each source gives a word some mass, on the scale of a probability, which is added to the model's.
"""

import functools
from collections.abc import Collection
from typing import NamedTuple

import rerank
from rerank_plugins.history.lexicon import Learned


class Source(NamedTuple):
    """A word seen `count` times in `total` gets `weight * count / (total + doubt)`."""

    weight: float
    doubt: float

    def per_use(self, total: float) -> float:
        return self.weight / (total + self.doubt)


# Fitted for likelihood on text that no reported figure uses.
USE = Source(0.25, 200)
RECENCY = Source(0.02, 4)
"""Here `total` is the number of words learned since."""
AFTER_ONE = Source(1.5, 80)
AFTER_TWO = Source(0.3, 1.5)
IN_TEXT = Source(0.3, 250)
AFTER_IN_TEXT = Source(0.2, 1.5)
PHRASE = Source(0.1, 1)

_FOLLOWERS = 20
_PHRASES = 8
_CACHED = 1024


class Written(NamedTuple):
    """A word of the text being typed, in the form of a learned one."""

    key: str
    spelling: str
    votes: int
    uses: int
    last: int = 0
    listed: bool = False


class Phrase(NamedTuple):
    mass: float
    last: int
    first: str
    """The key of its next token."""
    text: str


class Recall:
    """The profile's answers, kept until it changes. `trust` is the lexicon's."""

    def __init__(self, host: rerank.Host, trust: float) -> None:
        self._profile = host.profile
        self._sources = (Source(trust * AFTER_ONE.weight, AFTER_ONE.doubt), AFTER_TWO) if trust else ()
        self._followers = functools.lru_cache(_CACHED)(self._find_followers)
        self._phrases = functools.lru_cache(_CACHED)(self._find_phrases)

    def after(self, tokens: tuple[rerank.Token, ...]) -> tuple[dict[str, float], list[Phrase]]:
        """A longer context is asked about only if the shorter one has been seen."""
        masses: dict[str, float] = {}
        for context, source in zip(self._profile.contexts(tokens), self._sources, strict=False):
            if not (followers := self._followers(context, source)):
                return masses, []
            _merge(masses, followers)
        return masses, self._phrases(tokens) if masses else []

    def _find_followers(self, context: str, source: Source) -> dict[str, float]:
        return _masses(source, self._profile.followers(context, _FOLLOWERS))

    def _find_phrases(self, tokens: tuple[rerank.Token, ...]) -> list[Phrase]:
        rows = self._profile.phrases(tokens, _PHRASES)
        per_use = PHRASE.per_use(sum([row[2] for row in rows]))
        phrases = [
            Phrase(per_use * count, last, rest[: rest.index(" ")], text)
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
        self.written: dict[str, Learned] = {}
        self._read_text(host, text, tokens[-1].key if tokens else None)
        self.ranked = sorted(self.masses, key=self.masses.__getitem__, reverse=True)

    def _read_text(self, host: rerank.Host, text: str, latest: str | None) -> None:
        uses: dict[str, int] = {}
        followers: dict[str, int] = {}
        for sentence in host.tokeniser.sentences(text):
            before = None
            for spelling, key, is_word in sentence:
                if is_word:
                    uses[key] = uses.get(key, 0) + 1
                    self.written[key] = Written(key, spelling, before is not None, uses[key])
                    if latest and before == latest:
                        followers[key] = followers.get(key, 0) + 1
                before = key
        _merge(self.masses, _masses(IN_TEXT, uses.items()))
        if followers:
            _merge(self.masses, _masses(AFTER_IN_TEXT, followers.items()))


def _masses(source: Source, counts: Collection[tuple[str, int]]) -> dict[str, float]:
    per_use = source.per_use(sum([count for _, count in counts]))
    return {key: per_use * count for key, count in counts}


def _merge(masses: dict[str, float], more: dict[str, float]) -> None:
    shared = {key: masses[key] + more[key] for key in masses.keys() & more.keys()}
    masses |= more
    masses |= shared
