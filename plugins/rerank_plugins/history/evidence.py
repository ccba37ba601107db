"""What the finished words say about the next one. Worked out once a word, and used at each of its letters.

Each source gives a word some mass, on the scale of a probability, which is added to the model's.
"""

import functools
from collections.abc import Callable, Collection
from typing import NamedTuple

import rerank
from rerank_plugins.history.lexicon import Learned, Lexicon


class Source(NamedTuple):
    """A word seen `count` times in `total` gets `weight * count / (total + doubt)`."""

    weight: float
    doubt: float

    def per_use(self, total: float) -> float:
        return self.weight / (total + self.doubt)


# Fitted for keystroke savings on text that no reported figure uses.
FAVOUR = Source(0.34, 0.4)
"""Multiplies the model's probability instead. Here `total` is the count that the model expects of the word."""
USE = Source(0.05, 50)
RECENCY = Source(0.02, 1)
"""Here `total` is the number of words learned since."""
AFTER_ONE = Source(1.5, 80)
AFTER_TWO = Source(0.17, 1.5)
IN_TEXT = Source(0.5, 250)
AFTER_IN_TEXT = Source(0.2, 1.5)
PHRASE = Source(0.05, 1)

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


class Habits(dict[str, tuple[float, float]]):
    """For each key, a mass and a favour for how often and how lately it was used. Filled as it is asked."""

    def __init__(self, lexicon: Lexicon, frequency: Callable[[str], float]) -> None:
        self._lexicon = lexicon
        self._frequency = frequency
        self._per_use = lexicon.trust * USE.per_use(lexicon.total)

    def __missing__(self, key: str) -> tuple[float, float]:
        lexicon = self._lexicon
        if (word := lexicon.words.get(key)) is None:
            return 0.0, 0.0
        mass = self._per_use * word.uses + RECENCY.weight / (lexicon.clock - word.last + RECENCY.doubt)
        favour = word.uses * FAVOUR.weight / (lexicon.total * self._frequency(key) + FAVOUR.doubt)
        self[key] = mass, favour
        return mass, favour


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
