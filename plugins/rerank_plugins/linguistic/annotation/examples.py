"""A sample of the training text, tagged and parsed from left to right just as it would be while typed."""

import functools
from collections.abc import Iterable
from pathlib import Path

import numpy as np

import rerank
from rerank import Array
from rerank_parsers import Syntax
from rerank_plugins.linguistic.annotation.situation import TAGS_REMEMBERED, Situation

NEGATIVE_SAMPLES = 4

# A parser remembers the words that it has met, so a worker keeps its own between passages.
_load_syntax = functools.lru_cache(1)(Syntax.load)


class Examples:
    """Columns with a row for each token. But `choices` goes with `rows`, those to learn a lift from."""

    def __init__(self, parts: Iterable[dict[str, Array]], first_word: int, source_weights: Array) -> None:
        self._first_word = first_word
        parts = list(parts)
        self._columns = {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])}
        self.source_weights = source_weights
        self.ids = self["ids"]
        self.rows = np.flatnonzero(self["chosen"]).astype(np.int32)

    def word_rows(self) -> Array:
        """The rows of every known word: `rows` has only some of the common ones."""
        return np.flatnonzero(self.ids >= self._first_word)

    def __getitem__(self, name: str) -> Array:
        return self._columns[name]

    def at(self, name: str, rows: Array) -> Array:
        """A column's values in some rows, wide enough for `feature` to work on."""
        return self[name][rows].astype(np.int64)

    def situations(self, rows: Array) -> Situation:
        places = self["places"][rows]
        tags, last_part_tags = (
            tuple(
                np.where(places >= back, self.at(name, np.maximum(rows - back, 0)), -1)
                for back in range(1, TAGS_REMEMBERED + 1)
            )
            for name in ("tags", "last_part_tags")
        )
        items = (tuple(self.at(name, rows).T) for name in ("item_words", "item_tags", "item_labels"))
        return Situation(tags, last_part_tags, *items)


def annotate(syntax_file: Path | None, passage: rerank.Passage) -> dict[str, Array]:
    """A passage's columns; without a parser, only those that need none."""
    ids, places = passage.ids(), passage.places()
    rows, choices = passage.choices(NEGATIVE_SAMPLES)
    columns = {
        "ids": ids,
        "places": places,
        "sources": np.full(len(ids), passage.source, np.int16),
        "chosen": np.bincount(rows, minlength=len(ids)) > 0,
        "choices": choices,
    }
    if syntax_file is None:
        return columns
    found = _load_syntax(syntax_file).annotate(
        [[token.text for token in tokens] for tokens in passage.sentences()]
    )
    starts = np.arange(len(ids)) - places
    items = np.concatenate([found.stack, found.headless], axis=1)
    return columns | {
        "tags": found.first_tags.astype(np.int16),
        "last_part_tags": found.last_tags.astype(np.int16),
        "item_words": np.where(items[:, :, 0] >= 0, ids[starts[:, None] + items[:, :, 0]], -1),
        "item_tags": items[:, :, 1].astype(np.int16),
        "item_labels": items[:, :, 2].astype(np.int16),
        "head_words": np.where(found.heads >= 0, ids[starts + found.heads], -1),
        "head_tags": found.head_tags.astype(np.int16),
    }
