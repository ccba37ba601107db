"""Letters as bytes, and costs as small whole numbers, which is how the search takes them."""

import itertools
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from rerank import Array
from rerank_plugins.spelling.search.walk import BOUNDARY

UNIT = 4
"""A cost is a probability's negative logarithm, in nats. The search counts in this many units a nat."""
END = "\n"
"""Stands for either end of a word."""
_FIRST_LETTER = BOUNDARY + 1
_MOST_LETTERS = 253


class Alphabet:
    """0 is no letter, and the last code is any that is not in the alphabet. Codes keep the letters' order."""

    def __init__(self, letters: str) -> None:
        self.letters = letters
        self.other = _FIRST_LETTER + len(letters)
        self.size = self.other + 1
        self.codes = {END: BOUNDARY} | {letter: code for code, letter in enumerate(letters, _FIRST_LETTER)}
        self._decoding = dict(enumerate(letters, _FIRST_LETTER))

    @classmethod
    def of(cls, words: Iterable[str]) -> "Alphabet":
        """The commonest letters of the words, and the space and digits, which are typed by mistake."""
        typos = " 0123456789"
        commonest = Counter("".join(words)).most_common(_MOST_LETTERS - len(typos))
        return cls("".join(sorted({*typos, *(letter for letter, _ in commonest)})))

    def encode(self, text: str) -> bytes:
        return bytes(map(self.codes.get, text, itertools.repeat(self.other)))

    def decode(self, codes: bytes) -> str:
        return codes.decode("latin-1").translate(self._decoding)

    def encode_all(self, words: Sequence[str]) -> Array:
        """One after another, each followed by a boundary."""
        points = np.frombuffer(END.join([*words, ""]).encode("utf-32-le", "surrogatepass"), np.uint32)
        table = np.full(max(map(ord, self.codes)) + 2, self.other, np.uint8)
        table[list(map(ord, self.codes))] = list(self.codes.values())
        return table.take(points, mode="clip")
