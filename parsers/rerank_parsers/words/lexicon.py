"""The tag dictionary, which turns a word into the row of numbers that the kernels read."""

import unicodedata
from array import array
from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from rerank_parsers.kernels import layout
from rerank_parsers.words.spelling import find_id, fold, text_id

UNKNOWN_CLASS = OPEN_CHOICES = 0

_piece_id = lru_cache(1 << 14)(text_id)


class TagDictionary:
    """For each known word, by sorted id: its ambiguity class, and the set of tags that it may take."""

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
        """A word's fields, of which only CAPITALS tells `Rose` from `rose`."""
        word = fold(form, self.language)
        shape = "L" if word.isalpha() else "".join(kind for kind, _ in groupby(map(_kind, word)))[:4]
        pieces = word[-1:], word[-2:], word[-3:], word[-4:], word[:1], word[:3]
        # From LEX to SHAPE, in the order of the fields.
        row = array(
            "i", [text_id(word), *map(_piece_id, pieces), _piece_id(f"{shape} {min(len(word) // 2, 5)}")]
        )
        row += layout.BLANK_ROW[len(row) :]
        row[layout.CAPITALS] = 1 + form[:1].isupper() + 2 * (form[1:] != form[1:].lower())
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
