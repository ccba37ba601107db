import math
import random

import numpy as np
import pytest

import rerank
import rerank_plugins.classes
from rerank.model.folder import open_model
from rerank.testing import check_plugin
from rerank_plugins.classes.induction import induce_classes
from rerank_plugins.classes.learning import merged_tags, transitions

KINDS = [["the", "a"], ["cat", "dog", "hen", "fox", "owl"], ["sleeps", "eats", "runs", "hides"]]


def sentences(count):
    """An owl never hides."""
    rng = random.Random(0)
    drawn = ([rng.choice(kind) for kind in KINDS] for _ in range(count))
    return [words for words in drawn if words[1:] != ["owl", "hides"]]


def test_induction_finds_the_kinds_of_a_toy_grammar():
    keys = [word for kind in KINDS for word in kind]
    ids = np.array([keys.index(word) for words in sentences(300) for word in words])
    classes = induce_classes(ids, np.arange(len(ids)) % 3, keys, 3)
    assert {frozenset(np.array(keys)[classes == each]) for each in range(3)} == set(map(frozenset, KINDS))


def test_transitions_worked_on_paper():
    # Two sentences, 0 1 and 0 0. Class 2 stands before each, and the shorter history counts for 20.
    chances, prior = transitions(np.array([0, 1, 0, 0]), np.array([0, 1, 0, 1]), 2)
    assert prior == pytest.approx([4 / 6, 2 / 6])
    assert chances[2, 0, 1] == pytest.approx((1 + 20 * (1 + 20 / 3) / 22) / 22)
    assert chances.sum(axis=2) == pytest.approx(np.ones((3, 3)))


@pytest.mark.parametrize(
    ("count", "classes"), [(2, [1, 1, 0, 0, 1]), (3, [1, 1, 0, 0, 2]), (4, [1, 1, 3, 0, 2])]
)
def test_tags_merge_into_their_parts_of_speech(count, classes):
    upos = np.array(["NOUN", "NOUN", "VERB", "VERB", "X"])
    assert merged_tags(upos, np.array([9, 2, 7, 8, 1]), count).tolist() == classes


def test_the_fall_back_is_the_papers_equation_4(compact):
    scorers = {"ngram": 1, "classes": {"count": 3, "ratio": 0.7, "induce": True}}
    text = sentences(2000)
    folder = compact("\n".join(map(" ".join, text)), scorers=scorers)
    scores = {each.word: math.exp(each.score) for each in rerank.load(folder).suggest("the owl ", 20)}
    owls = [words[2] for words in text if words[:2] == ["the", "owl"]]
    assert scores["eats"] == pytest.approx(owls.count("eats") / len(owls), rel=0.01)
    # `hides` is the one verb left to fall back for, and `the` is of a class that never comes here.
    share = {word: sum(words.count(word) for words in text) / (4 * len(text)) for word in ("the", "hides")}
    assert scores["the"] == pytest.approx(0.4**2 * 0.3 * share["the"], rel=0.05)
    of_verbs = sum(words[2] == "hides" for words in text) / len(text)
    # The n-gram counts a sentence's end as a fourth token, and the classes do not.
    assert scores["hides"] == pytest.approx(
        0.4**2 * (0.7 * of_verbs * 3 / 4 + 0.3 * share["hides"]), rel=0.07
    )
    plain = [each.word for each in rerank.load(folder, scorers={"ngram": 1}).suggest("the owl ", 20)]
    assert plain.index("hides") > plain.index("the")


def test_the_likeliest_class_proposes_its_words(compact):
    scorers = {"ngram": 1, "classes": {"count": 3, "induce": True}}
    folder = compact("\n".join(map(" ".join, sentences(300))), scorers=scorers)
    alone = rerank.load(folder, scorers={"classes": 1})
    assert {each.word for each in alone.suggest("the ")} == set(KINDS[1])
    assert alone.suggest("the c") == []


def test_a_tagger_gives_the_classes_and_is_not_kept(compact):
    text = "The dog is here.\nThe cat is here.\nWe saw a house.\nThey took the dog.\nA dog is here.\n" * 5
    folder = compact(text, scorers={"ngram": 1, "classes": 1})
    assert set(open_model(folder).files) == {"classes.safetensors", "ngram.safetensors", "vocabulary.txt.gz"}
    offered = rerank.load(folder, scorers={"classes": 1}, strict=True).suggest("They saw the ")
    assert {each.word for each in offered} == {"dog", "cat", "house"}


def test_it_conforms():
    check_plugin(rerank_plugins.classes, {"classes": {"induce": True}})


@pytest.mark.parametrize("options", [{"count": 1}, {"count": 2.5}, {"ratio": 2}, {"ratio": "half"}])
def test_a_bad_option_is_named(options, tiny):
    with pytest.raises(rerank.RerankError, match=f"The {next(iter(options))} of classes"):
        rerank.load(tiny, scorers={"classes": options})
