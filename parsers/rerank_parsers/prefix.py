"""What is known of a sentence that is still being typed. Throughout, -1 stands for none."""

from array import array
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rerank_parsers.kernels.follower import write_items
from rerank_parsers.kernels.layout import DEP, HEAD, ITEM_COLUMNS, OPEN_ITEMS, ORDINAL, STACK_ITEMS
from rerank_parsers.kernels.state import State


class StackItem(NamedTuple):
    """A treebank word on the stack. `word` and `position` are those of the token that it is part of."""

    word: str
    tag: int
    label: int
    position: int


class Trail(NamedTuple):
    """A linked list of the words so far, newest first, so that adding one copies none."""

    earlier: "Trail | None"
    text: str
    tag: int
    arcs: dict[int, tuple[int, int]] | None
    """What `arcs_of` gave just before this word made the states forget some rows."""


def arcs_of(state: State) -> dict[int, tuple[int, int]]:
    """By the index of each word that the state holds and has attached: its head's index, and its label."""
    indexes = [0, *state.column(ORDINAL)]
    return {
        index - 1: (indexes[head] - 1, label)
        for index, head, label in zip(indexes[1:], state.column(HEAD), state.column(DEP), strict=True)
        if head
    }


@dataclass(frozen=True, eq=False, slots=True)
class Prefix:
    """The first `length` tokens of a sentence, tagged and parsed. It never changes.

    `tags` has a tag for each treebank word of the last token, and `lemma` is that of the first of them.
    """

    beam: int
    length: int
    tags: tuple[int, ...]
    lemma: str
    _states: list[State] = field(repr=False)
    # Tokens by position: at least those that the states still hold.
    _tokens: dict[int, str] = field(repr=False)
    _trail: "Trail | None" = field(default=None, repr=False)

    @property
    def probabilities(self) -> list[float]:
        """Of each hypothesis, relative to the best."""
        return [state.probability for state in self._states]

    @property
    def stack(self) -> tuple[StackItem, ...]:
        """Up to three words from the top of the best hypothesis's stack, the top first."""
        return self._items(0, STACK_ITEMS)

    @property
    def headless(self) -> tuple[StackItem, ...]:
        """Up to two of that stack's words that still wait for a head, the topmost first."""
        return self._items(STACK_ITEMS, OPEN_ITEMS)

    def _items(self, first: int, count: int) -> tuple[StackItem, ...]:
        cells = array("i", [0]) * ITEM_COLUMNS
        write_items(self._states[0], memoryview(cells), 0)
        return tuple(
            StackItem(self._tokens[cells[at]], cells[at + 1], cells[at + 2], cells[at])
            for at in range(3 * first, 3 * (first + count), 3)
            if cells[at] >= 0
        )


class Extensions(NamedTuple):
    """For each candidate, the likeliest way to add it to any hypothesis of a prefix.

    `probabilities` are relative to the prefix's best hypothesis. The dependent is the candidate's leftmost.
    """

    probabilities: NDArray[np.float64]
    head_words: list[str | None]
    head_tags: NDArray[np.int32]
    dependent_words: list[str | None]
    dependent_tags: NDArray[np.int32]


class Annotations(NamedTuple):
    """A row for each token of each sentence, in order. Positions count from the start of its sentence.

    `stack` (n, 3, 3) and `headless` (n, 2, 3) give each item's position, tag and label before the token.
    The head and leftmost dependent are those that the token's first word got as it came.
    """

    first_tags: NDArray[np.int32]
    last_tags: NDArray[np.int32]
    heads: NDArray[np.int32]
    head_tags: NDArray[np.int32]
    dependents: NDArray[np.int32]
    dependent_tags: NDArray[np.int32]
    stack: NDArray[np.int32]
    headless: NDArray[np.int32]

    @classmethod
    def from_table(cls, table: NDArray[np.int32]) -> "Annotations":
        """Views of the table that `Follower.annotate` fills."""
        items = table[:, :ITEM_COLUMNS].reshape(len(table), STACK_ITEMS + OPEN_ITEMS, 3)
        return cls._make([*table[:, ITEM_COLUMNS:].T, items[:, :STACK_ITEMS], items[:, STACK_ITEMS:]])
