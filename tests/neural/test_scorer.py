import subprocess
import sys
from math import exp

import pytest

import rerank


@pytest.fixture(scope="module")
def mixed():
    return rerank.load("en", scorers={"ngram": 1, "neural": 1}, filters=[], strict=True)


def test_the_lift_moves_probability_within_the_list_and_adds_none(mixed):
    listed = mixed.suggest("We could go to the be", 999)
    assert len(listed) < 999
    assert sum(exp(each.score) for each in listed) == pytest.approx(
        sum(exp(each.parts["ngram"]) for each in listed)
    )
    assert max(each.parts["neural"] for each in listed) > 0.5


@pytest.mark.parametrize("word", ["word", "no", "help"])
def test_one_word_over_and_over_does_not_bury_the_obvious(english, mixed, word):
    text = f"{word} " * 30 + "thank "
    assert "you" in [each.word for each in english.suggest(text)]
    assert min(exp(each.parts["neural"]) for each in mixed.suggest(text, 40)) > 0.0199


def test_a_word_that_the_model_lacks_is_left_to_the_other_scorers():
    predictor = rerank.load("en", scorers={"ngram": 1, "neural": 1, "history": 1}, strict=True)
    predictor.learn("I met Zorbulon today.")
    assert [each.parts["neural"] for each in predictor.suggest("I met Zo") if each.word == "Zorbulon"] == [0]


def test_the_word_after_the_cursor_still_counts(mixed):
    assert mixed.suggest("I said g", after="morning")[0].word == "good"


def test_suggesting_needs_no_torch():
    code = "import sys, rerank; print(*rerank.load('en').suggest('a ')[0].parts, 'torch' in sys.modules)"
    words = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "neural" in words
    assert words[-1] == "False"


def test_training_without_torch_names_the_extra(trained, sample, monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    with pytest.raises(rerank.RerankError, match=r"\[neural\]"):
        trained(sample, scorers={"ngram": 1, "neural": 1})


@pytest.mark.parametrize(
    "options", [{"cells": 0}, {"dimensions": 1.5}, {"passes": "2"}, {"treebanks": ["a"]}]
)
def test_a_bad_option_is_named(trained, sample, options):
    with pytest.raises(rerank.RerankError, match=f"The {next(iter(options))} of neural"):
        trained(sample, scorers={"ngram": 1, "neural": options})
