"""Pseudo-projective parsing, with Nivre and Nilsson's Head encoding.

Arc-eager parsing cannot cross arcs. Before training, a crossing arc is lifted to an ancestor and marked
with its true head's label; after parsing, marked arcs are lowered again. Lists hold word 1 first, and
head 0 is the root.
"""

from collections import defaultdict, deque
from collections.abc import Sequence

# No column of a treebank can hold a tab, so no label of its own is taken for a mark.
LIFT_MARK = "\t"


def lift(heads: Sequence[int], labels: Sequence[str]) -> tuple[list[int], list[str]]:
    """A projective tree. The shortest crossing arc is lifted first, one step at a time."""
    lifted, marked = list(heads), list(labels)
    while crossing := [word for word in range(1, len(heads) + 1) if _crosses(lifted, word)]:
        word = min(crossing, key=lambda each: abs(lifted[each - 1] - each))
        marked[word - 1] = labels[word - 1] + LIFT_MARK + labels[heads[word - 1] - 1]
        lifted[word - 1] = lifted[lifted[word - 1] - 1]
    return lifted, marked


def lower(heads: Sequence[int], labels: Sequence[str]) -> tuple[list[int], list[str]]:
    """Move each marked word under its head's nearest descendant with the marked label, if there is one."""
    lowered = list(heads)
    plain = [label.partition(LIFT_MARK)[0] for label in labels]
    for word, label in enumerate(labels, 1):
        if wanted := label.partition(LIFT_MARK)[2]:
            children = defaultdict(list)
            for child in sorted(range(1, len(heads) + 1), key=lambda each: abs(each - word))[1:]:
                children[lowered[child - 1]].append(child)
            waiting = deque(children[lowered[word - 1]])
            while waiting and plain[waiting[0] - 1] != wanted:
                waiting.extend(children[waiting.popleft()])
            if waiting:
                lowered[word - 1] = waiting[0]
    return lowered, plain


def _crosses(heads: list[int], word: int) -> bool:
    """Whether the arc to `word` passes over a word that does not descend from its head."""
    head = heads[word - 1]
    if not head:
        return False
    for between in range(min(head, word) + 1, max(head, word)):
        while between and between != head:
            between = heads[between - 1]
        if not between:
            return True
    return False
