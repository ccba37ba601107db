import random

import pytest

import rerank
import rerank_plugins.conversation
from rerank.testing import check_plugin


def words(predictor, text, *conversation, **more):
    return [each.word for each in predictor.suggest(text, conversation=conversation, **more)]


@pytest.mark.parametrize(
    ("turn", "text", "word"),
    [
        ("Do you want the lasagne or the risotto?", "I would like the r", "risotto"),
        ("The chiropodist is coming at four.", "Who is the c", "chiropodist"),
        ("Quenby rang this morning.", "What did q", "Quenby"),
    ],
)
def test_a_word_that_was_just_said_is_offered(english, turn, text, word):
    assert word in words(english, text, turn, "Did you hear me?")
    assert word not in words(english, text)


def test_the_keypad_finds_a_name_that_was_said(english):
    assert words(english, "Tell ", "Quenby rang.", keys="783629")[0] == "Quenby"


def test_the_topic_counts_too(english):
    def gains(turn):
        offered = english.suggest("I think the sn", 50, conversation=[turn])
        return {each.word: each.parts["conversation"] for each in offered}

    assert (
        gains("It is cold and windy, and it may rain.")["snow"] > gains("Who won the football?")["snow"] + 0.5
    )


def test_nothing_changes_without_a_conversation_or_is_learned_from_one(english):
    words(english, "Que", "Quenby rang.")
    offered = english.suggest("Que", 20)
    assert {each.parts["conversation"] for each in offered} == {0}
    assert "Quenby" not in [each.word for each in offered]


def test_the_filter_holds_for_what_others_say(english):
    assert "fucking" not in words(english, "That is f", "This fucking thing is broken.")


def test_a_lift_worked_out_on_paper(trained):
    predictor = rerank.load(trained("a b\n" * 5 + "c\n"), add_scorers={"conversation": 1}, strict=True)
    gains = {
        each.word.lower(): each.parts["conversation"]
        for each in predictor.suggest("a ", conversation=["a b"])
    }
    # b is common, so only the constant and the shared bigram count. a is in the text, and c was not said.
    assert gains == pytest.approx({"a": 0, "b": -0.36 + 0.55, "c": 0})


def test_topics_are_learned_from_neighbouring_lines(trained):
    rng = random.Random(0)
    topics = [
        [f"{topic}{a}{b}" for a in "abcdefghijklmnopqrstuvwxyz" for b in "abcdefghijklmnop"]
        for topic in "xyz"
    ]
    text = "\n\n".join(
        "\n".join(" ".join(rng.choices(topic, k=12)) for _ in range(3)) for topic in topics * 150
    )
    model = trained(text, scorers={"ngram": 1, "conversation": {"dimensions": 3}}, ngram={"order": 1})
    predictor = rerank.load(model, strict=True)
    for topic in topics:
        offered = words(predictor, "so ", " ".join(topic[:20]))
        assert {word[0] for word in offered} == {topic[0][0]}


def test_it_conforms():
    check_plugin(rerank_plugins.conversation)
