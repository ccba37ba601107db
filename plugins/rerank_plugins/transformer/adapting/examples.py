"""The text to adapt on: dialogues in order and single messages, packed into rows without padding."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rerank import Array
from rerank_plugins.transformer.prompt import LONGEST, Pieces, Prompter

Document = Sequence[str]

_IN_ORDER = 0.6
"""The share of documents that are read as dialogues. The lines of the others start afresh, as a message does."""
_MOST_TURNS = 8
_MOST_PASSES = 3


class Row(NamedTuple):
    """Examples side by side after one opening, which they all attend to."""

    pieces: Array
    positions: Array
    examples: Array
    """[piece]: which example it is of; 0 for the opening, and -1 for the unused end."""
    predictors: Array
    """[target]: the piece that comes before it."""
    targets: Array


def documents_of(lines: Sequence[str]) -> list[Document]:
    """The runs of lines between blank ones, cut to a dialogue's length. With no blank, each line is alone."""
    if all(lines):
        return [[line] for line in lines]
    blocks = [list(block) for has_text, block in itertools.groupby(lines, bool) if has_text]
    return [block[at : at + _MOST_TURNS] for block in blocks for at in range(0, len(block), _MOST_TURNS)]


def sample_examples(
    documents: Sequence[Document], pieces: float, prompter: Prompter, rng: np.random.Generator
) -> Iterator[Pieces]:
    """About so many pieces of one source; or fewer, since a source that is read too often is learned by heart."""
    for index in itertools.chain.from_iterable(rng.permutation(len(documents)) for _ in range(_MOST_PASSES)):
        turns = list(filter(None, map(prompter.turn, documents[index])))
        for example in [prompter.joined(turns)] if turns and rng.random() < _IN_ORDER else turns:
            if pieces <= 0:
                return
            yield example[:LONGEST]
            pieces -= min(len(example), LONGEST)


def packed(examples: Sequence[Pieces], opening: Pieces, width: int) -> list[Row]:
    """Rows of `width` pieces. Each example goes into the first of the latest few rows that has room for it."""
    bins: list[list[Pieces]] = []
    room: list[int] = []
    for example in examples:
        needed = len(example) - 1  # Its last piece is a target, and no input.
        at = next((at for at in range(max(0, len(bins) - 8), len(bins)) if room[at] >= needed), len(bins))
        if at == len(bins):
            bins.append([])
            room.append(width - len(opening))
        bins[at].append(example)
        room[at] -= needed
    return [_row(each, opening, width) for each in bins]


def _row(examples: Sequence[Pieces], opening: Pieces, width: int) -> Row:
    inputs = [(piece, position, 0) for position, piece in enumerate(opening)]
    predictors: list[int] = []
    for number, example in enumerate(examples, 1):
        predictors += [len(opening) - 1, *range(len(inputs), len(inputs) + len(example) - 1)]
        inputs += [(piece, position, number) for position, piece in enumerate(example[:-1], len(opening))]
    pieces, positions, numbers = np.array(inputs + [(0, 0, -1)] * (width - len(inputs))).T
    return Row(pieces, positions, numbers, np.array(predictors), np.concatenate(examples))
