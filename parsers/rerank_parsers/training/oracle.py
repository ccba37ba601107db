"""The static oracle: the moves that build a given projective tree."""

from collections.abc import Iterator, Sequence

from rerank_parsers.kernels.layout import LEFT_ARC, LEFT_COUNT, REDUCE, RIGHT_ARC, SHIFT
from rerank_parsers.kernels.state import State


def follow_oracle(state: State, heads: Sequence[int], labels: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yield each move with its label (-1 if it makes no arc), and then apply it to `state`.

    Left-Arc makes the next word the head of the stack's top, and Right-Arc the reverse. Reduce comes as late
    as it can, when the next word has an arc to something deeper: only then can a typed word justify it.
    """
    left_dependents = [0] * (len(heads) + 1)
    for word, head in enumerate(heads, 1):
        left_dependents[head] += word < head
    while (word := state.next) <= state.size:
        top = state.top
        if top and heads[top - 1] == word:
            move, label = LEFT_ARC, labels[top - 1]
        elif top and heads[word - 1] == top:
            move, label = RIGHT_ARC, labels[word - 1]
        elif 0 < heads[word - 1] < word or state.get(word, LEFT_COUNT) < left_dependents[word]:
            move, label = REDUCE, -1
        else:
            move, label = SHIFT, -1
        yield move, label
        state.apply(move, label)
