"""Finding the listed words that a stretch of the typing could be."""

import functools
import math
from typing import NamedTuple

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.spelling.search.keyed import KeyedSearch
from rerank_plugins.spelling.speller import Speller

_WELL_KNOWN = 30.0
"""A word this many times as common as the median one has had its chance to be seen as a part."""
_LETTERS_OF_A_RARE_WORD = 3


class Typing(NamedTuple):
    """Folded letters, and then a keypad's keys."""

    letters: str
    keys: str = ""

    @property
    def size(self) -> int:
        return len(self.letters) + len(self.keys)

    def cut(self, at: int) -> tuple["Typing", "Typing"]:
        pressed = max(at - len(self.letters), 0)
        return Typing(self.letters[:at], self.keys[:pressed]), Typing(self.letters[at:], self.keys[pressed:])

    def alone(self, completions: bool) -> rerank.Context:
        """The context of a text that is only this."""
        letters, keys = self
        return rerank.Context((), (), False, letters, letters, keys, completions, "", letters, len(letters))


class Part(NamedTuple):
    key: str
    spelling: str
    word_id: int
    promise: float
    """How likely it is to be part of a new word, by its frequency alone."""


class Built(NamedTuple):
    spelling: str
    lift: float
    """Its probability, over the n-gram's for an unknown word."""


class Parts:
    def __init__(self, host: rerank.Host, speller: Speller) -> None:
        self._host, self._lexicon = host, speller.lexicon
        self._keyed = KeyedSearch(speller.lexicon.rare, speller.alphabet, host.layout)
        # The lexicon counts all text alike, where the n-gram knows which of it is like a person's own.
        costs = np.minimum(speller.lexicon.costs, -np.log(host.ngram.frequencies().clip(1e-12, 1)))
        self._median = float(np.median(costs[host.vocabulary.first_word :]))
        self.commonness = np.exp(self._median - costs)
        """By id, in units of the median word's frequency."""
        self.promises = _promise(self.commonness, np.exp(self._median - speller.lexicon.costs))
        self.promises[: host.vocabulary.first_word] = 0
        self.whole = functools.lru_cache(1 << 10)(self._find_whole)

    def ranges(self, typing: Typing, completions: bool = True) -> tuple[tuple[int, int], ...]:
        return self._host.matching_ids(typing.alone(completions))

    def is_name(self, part: Part) -> bool:
        """Whether it is spelt as a name or an acronym, as far as its language shows that."""
        return not part.spelling[self._host.language.capital_nouns :].islower()

    def fits(self, typing: Typing, letters: str) -> bool:
        """Whether the typing is just these letters."""
        rest = letters[len(typing.letters) :]
        return letters.startswith(typing.letters) and self._host.layout.keys_for(rest) == typing.keys

    def fitting(self, typing: Typing, completions: bool, weights: Array, most: int) -> list[Part]:
        """The words that are just so. With `completions`, also the `most` that have the greatest `weights`,
        made up with rare ones."""
        if not completions:
            return self.whole(typing)
        spans = self.ranges(typing)
        each = max(
            most // (len(spans) or 1), 1
        )  # A span is one way to read the typing, and each gets its turn.
        ids = [start + at for start, end in spans for at in _greatest(weights[start:end], each)]
        room = most - len(ids) if typing.size >= _LETTERS_OF_A_RARE_WORD else 0
        longer = [*map(self._common, ids), *(self._rare(typing, room) if room else ())]
        return list(dict.fromkeys([*self.whole(typing), *longer]))

    def named(self, key: str, spelling: str, cost: float) -> Part:
        commonness = math.exp(self._median - cost)
        return Part(key, spelling, 0, float(_promise(commonness, commonness)))

    def _find_whole(self, typing: Typing) -> list[Part]:
        ids = [at for span in self.ranges(typing, False) for at in range(*span)]
        return [*map(self._common, ids), *self._rare(typing, 0)]

    def _common(self, at: int) -> Part:
        vocabulary = self._host.vocabulary
        return Part(vocabulary.keys[at], vocabulary.spellings[at], at, float(self.promises[at]))

    def _rare(self, typing: Typing, longer: int) -> list[Part]:
        return [
            self.named(near.key, self._lexicon.spelling(near.key, near.note), near.cost)
            for near in self._keyed.words(*typing, longer)
            if near.key
        ]


def _greatest(weights: Array, most: int) -> list[int]:
    """The places of the greatest weights above 0, in no order."""
    best = np.argpartition(-weights, most)[:most].tolist() if len(weights) > most else range(len(weights))
    return [at for at in best if weights[at] > 0]


def _promise(commonness: Array | float, in_text: Array | float) -> Array:
    """It grows with a word's frequency, and then falls: if `and` could be a part, the text would show it."""
    return np.asarray(np.minimum(commonness, _WELL_KNOWN) / (1 + (in_text / _WELL_KNOWN) ** 2))
