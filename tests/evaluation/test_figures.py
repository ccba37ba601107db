import pytest

import rerank
from rerank.evaluation.figures import evaluate


def test_counts_on_paper(trained):
    """With one suggestion, in order of frequency: good, home, gone, hood."""
    predictor = rerank.load(trained("good " * 4 + "home " * 3 + "gone " * 2 + "hood", ngram={"order": 1}))
    found = evaluate(predictor, ["Good, 42 HOME!", "gone zebra"], k=1)
    # good: a pick. home: h and a pick. gone: gon and a pick. zebra: five letters and a space.
    assert (found.words, found.keys, found.keys_unaided) == (4, 1 + 2 + 4 + 6, 5 + 5 + 5 + 6)
    assert found.ksr == pytest.approx(100 * (1 - 13 / 21))
    assert found.nwp == 25
    # All three known words are 4663, and stand 0, 1 and 2 steps down its list.
    assert (found.kspc, found.da, found.unknown) == pytest.approx(((12 + 3) / 12, 100 / 3, 25))


def test_a_decomposed_text_counts_like_a_composed_one(tiny):
    counts = [evaluate(rerank.load(tiny), [line]) for line in ("the café don't", "the cafe\u0301 don’t")]
    assert [(found.keys_unaided, found.keys) for found in counts] == [(15, counts[0].keys)] * 2
