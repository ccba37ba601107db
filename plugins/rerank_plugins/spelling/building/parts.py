"""Finding the listed words that a stretch of the typing could be."""

import functools
import math
from typing import NamedTuple

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.spelling.search.keyed import KeyedSearch
from rerank_plugins.spelling.speller import Speller

_NOWHERE = rerank.Context((), (), False, "", "", "", True, "", "", 0)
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
        self._median = float(np.median(speller.lexicon.costs[host.vocabulary.first_word :]))
        self.promises = _promise(np.exp(self._median - speller.lexicon.costs))
        """By id."""
        self.promises[: host.vocabulary.first_word] = 0
        self.whole = functools.lru_cache(1 << 10)(self._find_whole)

    def ranges(self, typing: Typing, completions: bool = True) -> tuple[tuple[int, int], ...]:
        context = _NOWHERE._replace(prefix=typing.letters, keys=typing.keys, completions=completions)
        return self._host.matching_ids(context)

    def fits(self, typing: Typing, letters: str) -> bool:
        """Whether the typing is just these letters."""
        rest = letters[len(typing.letters) :]
        return letters.startswith(typing.letters) and self._host.layout.keys_for(rest) == typing.keys

    def fitting(self, typing: Typing, completions: bool, weights: Array, most: int) -> list[Part]:
        """The words that are just so. With `completions`, also the `most` that have the greatest `weights`,
        made up with rare ones."""
        if not completions:
            return self.whole(typing)
        ids = np.concatenate([np.arange(0), *(np.arange(*span) for span in self.ranges(typing))])
        ids = ids[weights[ids] > 0]
        if len(ids) > most:
            ids = ids[np.argpartition(-weights[ids], most)[:most]]
        room = most - len(ids) if typing.size >= _LETTERS_OF_A_RARE_WORD else 0
        longer = [*map(self._common, ids.tolist()), *(self._rare(typing, room) if room else ())]
        return list(dict.fromkeys([*self.whole(typing), *longer]))

    def named(self, key: str, spelling: str, cost: float) -> Part:
        return Part(key, spelling, 0, float(_promise(math.exp(self._median - cost))))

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


def _promise(commonness: Array | float) -> Array:
    """It grows with a word's frequency, and then falls: if `and` could be a part, the text would show it."""
    return np.asarray(commonness / (1 + (commonness / _WELL_KNOWN) ** 2))
