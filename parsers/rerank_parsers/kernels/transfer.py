# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""Carries a sentence's words into a state and out again. In Python, this costs as much as parsing them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from rerank_parsers.kernels.layout import DEP, HEAD
from rerank_parsers.kernels.state import State
from rerank_parsers.treebank.sentence import Word

# Word's own constructor is written in Python, and takes several times as long.
_new_tuple: Any = tuple.__new__


def load_words(state: State, words: tuple[Word, ...], row_of: Callable[[str], bytes]) -> None:
    state.append(memoryview(b"".join([row_of(word[0]) for word in words])).cast("i"), 0, len(words))


def given_tags(words: tuple[Word, ...], find_tag: Callable[[str, str], int]) -> list[int]:
    return [find_tag(word[2], word[4]) for word in words]


def with_arcs(words: tuple[Word, ...], state: State, relations: list[str]) -> tuple[Word, ...]:
    """`words` with the state's heads and labels. `relations` names the labels, from -1 (the root's) up."""
    parsed = []
    for row in range(1, len(words) + 1):
        form, lemma, upos, xpos, feats, _, _, deps, misc = words[row - 1]
        head, relation = state.get(row, HEAD), relations[state.get(row, DEP) + 1]
        parsed.append(_new_tuple(Word, (form, lemma, upos, xpos, feats, head, relation, deps, misc)))
    return tuple(parsed)


def has_label_from(state: State, first: int) -> bool:
    for row in range(1, state.size + 1):  # noqa: SIM110 (a generator would not compile to a C loop)
        if state.get(row, DEP) >= first:
            return True
    return False
