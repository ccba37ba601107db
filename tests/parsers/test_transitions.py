"""The oracle, the moves that it drives, and the lifting that makes every tree reachable."""

import random

import pytest

from rerank_parsers import read_treebank
from rerank_parsers.kernels import layout
from rerank_parsers.kernels.layout import DEP, HEAD, LEFT_ARC, REDUCE, RIGHT_ARC, SHIFT
from rerank_parsers.kernels.state import State
from rerank_parsers.projectivity import LIFT_MARK, lift, lower
from rerank_parsers.training.oracle import follow_oracle


def is_projective(heads):
    """No two arcs cross, counting the one from position 0 to the root."""
    arcs = [sorted(arc) for arc in enumerate(heads, 1)]
    return not any(a < c < b < d for a, b in arcs for c, d in arcs)


def rebuild(heads):
    """The oracle's moves and the state that they leave. Each word's label is its number."""
    state = State(len(heads))
    state.append(memoryview(layout.BLANK_ROW * len(heads)), 0, len(heads))
    moves = []
    for move, _ in follow_oracle(state, heads, range(1, len(heads) + 1)):
        assert move == SHIFT or (state.top and move in (RIGHT_ARC, state.pop_move()))
        moves.append(move)
    return moves, state


def test_the_moves_of_one_sentence():
    # She sent him the letter .
    moves, state = rebuild([2, 0, 2, 5, 2, 2])
    assert moves == [SHIFT, LEFT_ARC, SHIFT, RIGHT_ARC, SHIFT, LEFT_ARC, REDUCE, RIGHT_ARC, REDUCE, RIGHT_ARC]
    assert state.column(DEP) == [1, -1, 3, 4, 5, 6]


def test_any_lifted_tree_is_rebuilt_with_its_links(random_heads):
    rng = random.Random(0)
    for _ in range(300):
        original = random_heads(rng, rng.randint(1, 12))
        heads, _ = lift(original, ["dep"] * len(original))
        assert is_projective(heads)
        assert (heads == original) == is_projective(original)
        _, state = rebuild(heads)
        assert state.column(HEAD) == heads
        for word in range(1, len(heads) + 1):
            children = [child for child, head in enumerate(heads, 1) if head == word]
            left, right = [c for c in children if c < word], [c for c in children if c > word]
            assert state.get(word, layout.LEFT_CHILD) == min(left, default=0)
            assert state.get(word, layout.RIGHT_CHILD) == max(right, default=0)
            assert state.get(word, layout.LEFT_COUNT) == len(left)
            assert [state.get(child, layout.LEFT_SIBLING) for child in children] == [0, *children][:-1]
            assert [state.get(child, layout.RIGHT_SIBLING) for child in children] == [*children, 0][1:]


def test_a_crossing_arc_is_lifted_and_lowered():
    # A man came who sang
    heads, labels = [2, 3, 0, 5, 2], ["det", "nsubj", "root", "nsubj", "acl"]
    lifted = lift(heads, labels)
    assert lifted == ([2, 3, 0, 5, 3], [*labels[:4], f"acl{LIFT_MARK}nsubj"])
    assert lower(*lifted) == (heads, labels)


def test_a_mark_that_matches_nothing_is_dropped():
    assert lower([0, 1, 2], ["root", f"acl{LIFT_MARK}obj", "obj"]) == ([0, 1, 2], ["root", "acl", "obj"])


@pytest.mark.slow
def test_the_oracle_rebuilds_every_projective_tree_of_the_treebanks(data):
    paths = sorted(data.glob("treebanks/*.conllu.xz"))
    assert paths
    crossing = restored = 0
    for path in paths:
        for sentence in read_treebank(path):
            heads, labels = [word.head for word in sentence.words], [word.deprel for word in sentence.words]
            if is_projective(heads):
                assert rebuild(heads)[1].column(HEAD) == heads
            else:
                crossing += 1
                restored += lower(*lift(heads, labels)) == (heads, labels)
    assert restored / crossing == pytest.approx(1, abs=0.15)
