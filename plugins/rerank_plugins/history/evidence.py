"""What the finished words say about the next one. Worked out once a word, and used at each of its letters.

Each source gives a word some mass, on the scale of a probability, which is added to the model's.
"""

from collections import Counter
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


class Evidence:
    def __init__(self, host: rerank.Host, text: str, tokens: tuple[rerank.Token, ...], trust: float) -> None:
        """`text` is finished, `tokens` are this sentence's, and `trust` is the lexicon's."""
        self.masses: dict[str, float] = {}
        self.written: dict[str, Learned] = {}
        self.phrases: list[Phrase] = []
        self._read_text(host, text, tokens)
        if trust:
            sources = (Source(trust * AFTER_ONE.weight, AFTER_ONE.doubt), AFTER_TWO)
            for source, followers in zip(sources, host.profile.followers(tokens, _FOLLOWERS), strict=False):
                self._add(source, followers)
            self._read_phrases(host, tokens)
        self.ranked = sorted(self.masses, key=self.masses.__getitem__, reverse=True)

    def _add(self, source: Source, counts: list[tuple[str, int]]) -> None:
        masses, per_use = self.masses, source.per_use(sum([count for _, count in counts]))
        for key, count in counts:
            masses[key] = masses.get(key, 0.0) + per_use * count

    def _read_text(self, host: rerank.Host, text: str, tokens: tuple[rerank.Token, ...]) -> None:
        latest = tokens[-1].key if tokens else None
        uses: dict[str, int] = {}
        followers = []
        for sentence in host.tokeniser.sentences(text):
            before = None
            for spelling, key, is_word in sentence:
                if is_word:
                    uses[key] = uses.get(key, 0) + 1
                    self.written[key] = Written(key, spelling, before is not None, uses[key])
                    if latest and before == latest:
                        followers.append(key)
                before = key
        self._add(IN_TEXT, list(uses.items()))
        if followers:
            self._add(AFTER_IN_TEXT, list(Counter(followers).items()))

    def _read_phrases(self, host: rerank.Host, tokens: tuple[rerank.Token, ...]) -> None:
        """Before a sentence's first word there is too little to go on, unless a phrase has been repeated."""
        rows = host.profile.phrases(tokens, _PHRASES)
        per_use = PHRASE.per_use(sum([row[2] for row in rows]))
        for rest, text, count, last in rows:
            if rest.count(" ") > 1 and rest[0].isalnum() and (tokens or count > 1):
                self.phrases.append(Phrase(per_use * count, last, rest[: rest.index(" ")], text))
        self.phrases.sort(reverse=True)
