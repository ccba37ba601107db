"""Turns a word into the row of numbers that the kernels read."""

import unicodedata
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from rerank_parsers.kernels import layout
from rerank_parsers.words.spelling import find_id, fold, text_id

UNKNOWN_CLASS = OPEN_CHOICES = 0


class Lexicon:
    """For each word of the treebank, by sorted id: its ambiguity class, and the set of tags that it may take."""

    def __init__(
        self,
        language: str,
        ids: NDArray[np.int32],
        classes: NDArray[np.uint16],
        choice_sets: NDArray[np.uint16],
    ) -> None:
        self.language = language
        self.ids = ids
        self.classes = classes
        self.choice_sets = choice_sets

    def row(self, form: str) -> bytes:
        """Only the field CAPITALS tells `Rose` from `rose`."""
        word = fold(form, self.language)
        shape = "".join(kind for kind, _ in groupby(map(_kind, word)))[:4]
        row = layout.BLANK_ROW[:]
        row[layout.LEX] = text_id(word)
        for length in range(1, 5):
            row[layout.SUFFIX1 + length - 1] = text_id(word[-length:])
        row[layout.PREFIX1] = text_id(word[:1])
        row[layout.PREFIX3] = text_id(word[:3])
        row[layout.SHAPE] = text_id(f"{shape} {min(len(word) // 2, 5)}")
        row[layout.CAPITALS] = 1 + form[:1].isupper() + 2 * any(map(str.isupper, form[1:]))
        place = find_id(self.ids.data, row[layout.LEX])
        row[layout.CLASS] = UNKNOWN_CLASS if place < 0 else self.classes.item(place)
        row[layout.CHOICES] = OPEN_CHOICES if place < 0 else self.choice_sets.item(place)
        return row.tobytes()


def as_cells(rows: bytes) -> memoryview:
    return memoryview(rows).cast("i")


def _kind(character: str) -> str:
    """Letters and marks are all alike, and so are digits, and the symbols beyond ASCII."""
    category = unicodedata.category(character)[0]
    if category in "LM":
        return "L"
    return character if character.isascii() and category != "N" else category
