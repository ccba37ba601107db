"""A Witten-Bell character n-gram, for the letters of a word that no list has."""

import functools
from collections.abc import Sequence

import numpy as np

BOUNDARY = " "
_CONTEXT_LETTERS = 4


class CharacterModel:
    """A Witten-Bell 5-gram over the vocabulary's spellings, each counted once. It counts when asked."""

    def __init__(self, words: Sequence[str], more_letters: str) -> None:
        text = BOUNDARY + BOUNDARY.join(words) + BOUNDARY
        codes = np.frombuffer((text + more_letters).encode("utf-32-le"), np.uint32)
        is_used = np.bincount(codes) > 0
        self.alphabet = list(map(chr, np.flatnonzero(is_used).tolist()))
        self._text = (np.cumsum(is_used, dtype=np.int32) - 1).take(codes[: len(text)])
        counts = np.bincount(self._text, minlength=len(self.alphabet)) + 1.0
        self._overall = counts / (len(self._text) + len(self.alphabet))
        self._index = {letter: at for at, letter in enumerate(self.alphabet)}
        self._after = functools.lru_cache(1 << 12)(self._estimate)

    def after(self, prefix: str) -> dict[str, float]:
        """A probability above 0 for each letter of the alphabet, and for `BOUNDARY`."""
        return dict(zip(self.alphabet, self._after((BOUNDARY + prefix)[-_CONTEXT_LETTERS:]), strict=True))

    def _estimate(self, context: str) -> list[float]:
        size = len(self.alphabet)
        probabilities = self._overall
        places = None
        for back, letter in enumerate(reversed(context), 1):
            wanted = self._index.get(letter, -1)
            if places is None:
                places = np.flatnonzero(self._text[:-1] == wanted) + 1
            else:
                places = places[(places >= back) & (self._text[places - back] == wanted)]
            if not len(places):
                break
            counts = np.bincount(self._text[places], minlength=size)
            kinds = np.count_nonzero(counts)
            probabilities = (counts + kinds * probabilities) / (len(places) + kinds)
        return list(map(float, probabilities))
