"""The words of the earlier turns, and how much likelier each is for having been said."""

import itertools
import math
from collections.abc import Sequence

import rerank

_TURNS = 8
_TURN_CHARACTERS = 1000
_COMMON = 0.01
_MOST_RARITY = 16.0
_FADING = 0.7
"""What a word keeps of its say in the topic, for each turn since."""
_STOP_WORD, _CONTENT_WORD = 2.3, 6.3
"""The rarities between which a word's say in the topic grows from none to all."""

# The terms of a logarithm of lift, fitted by conditional likelihood on dialogues that no figure is reported on.
_MENTIONED = -0.36
_BY_RARITY = 0.61
_BY_SURPRISAL = 0.33
_BY_AGE = -0.12
_SAME_BIGRAM, _SAME_BIGRAM_BY_RARITY = 0.55, 0.21
_SAME_TRIGRAM = 1.14


def rarity(probability: float) -> float:
    """In nats, below a common word's probability."""
    return min(max(math.log(_COMMON / (probability or 1e-30)), 0.0), _MOST_RARITY)


class Mentions:
    def __init__(self, host: rerank.Host, conversation: Sequence[str]) -> None:
        self.spellings: dict[str, str] = {}
        """By key, the latest words first."""
        self.topic: dict[int, float] = {}
        """By vocabulary id, each word's say in the topic."""
        self._known: dict[str, tuple[float, int]] = {}
        """The rarity of each that the model has, and how many turns have come since."""
        self._ngrams: set[tuple[str, ...]] = set()
        for age, turn in enumerate(conversation[: -_TURNS - 1 : -1]):
            tokens = host.tokeniser.tokens(turn[-_TURN_CHARACTERS:])
            keys = [token.key for token in tokens]
            self._ngrams.update(itertools.pairwise(keys), zip(keys, keys[1:], keys[2:], strict=False))
            for token in tokens:
                if token.is_word and token.key not in self.spellings:
                    self._add(host, token, age)

    def lift(self, key: str, prior: float, before: tuple[str, ...]) -> float:
        """Of a mentioned word, after the last two keys `before` it. One that the model lacks keeps its prior."""
        if key not in self._known:
            return 1.0
        rare, age = self._known[key]
        log_lift = _MENTIONED + rare * (_BY_RARITY + _BY_AGE * math.log1p(age))
        if (*before[-1:], key) in self._ngrams:
            log_lift += _SAME_BIGRAM + _SAME_BIGRAM_BY_RARITY * rare
            log_lift += _SAME_TRIGRAM * (len(before) == 2 and (*before, key) in self._ngrams)
        return math.exp(log_lift + _BY_SURPRISAL * rarity(prior))

    def _add(self, host: rerank.Host, token: rerank.Token, age: int) -> None:
        known = host.vocabulary.id_of(token.key)
        self.spellings[token.key] = host.vocabulary.spellings[known] if known else token.text
        if known:
            rare = rarity(host.ngram.frequency(known))
            self._known[token.key] = rare, age
            content = (min(rare, _CONTENT_WORD) - _STOP_WORD) / (_CONTENT_WORD - _STOP_WORD)
            self.topic[known] = _FADING**age * max(content, 0.0)
