import pytest
from hypothesis import given
from hypothesis import strategies as st

from rerank import Suggestion
from rerank.server import messages, operations
from rerank.text.tokens import word_being_typed


def picked(predictor, marked, word, then=""):
    before, _, after = marked.partition("|")
    [chosen] = [each for each in predictor.suggest(before, 200, after=after) if each.word == word]
    return chosen.apply(before + after, then)


@pytest.mark.parametrize(
    ("marked", "word", "result"),
    [
        ("I am very tir|ed today", "tired", "I am very tired today"),
        ("It was tir|ed work", "tiring", "It was tiring work"),
        ("I do|n't know", "don't", "I don't know"),
        ("so bea|utifl.", "beautiful", "so beautiful."),
        ("Have a goo|morning", "good", "Have a good morning"),
        ("Say hello to de|Zorbulon", "dear", "Say hello to dear Zorbulon"),
    ],
)
def test_a_pick_inside_a_word(english, marked, word, result):
    assert picked(english, marked, word) == result


@pytest.mark.parametrize(
    ("before", "word", "then", "result"),
    [
        ('He said "hel', "hello", '"', 'He said "hello"'),
        ("He sai", "said", '"', 'He said "'),
        ("He said 'hel", "hello", "'", "He said 'hello'"),
        ("Sie sagte „hal", "hallo", "“", "Sie sagte „hallo“"),
        ("Hon sa ”he", "hej", "”", "Hon sa ”hej”"),
        ('A 5" nail and sai', "said", '"', 'A 5" nail and said "'),
        ('He said "no"', "but", "", 'He said "no" but '),
        ('He said "', "no", "", 'He said "no '),
        ("He said '", "no", "", "He said 'no "),
        ("wel", "well", "-", "well-"),
        ("well-", "known", "", "well-known "),
        ("well -", "then", "", "well - then "),
        ("an", "and", "/", "and/"),
        ("and/", "or", "", "and/or "),
        ("I am 5", "years", "", "I am 5 years "),
        ("About 50%", "of", "", "About 50% of "),
        ("Fun 😀", "and", "", "Fun 😀 and "),
        ("See (", "the", "", "See (the "),
        ("Joh", "John", "'s", "John's"),
        ("Mail sam@exam", "example", "", "Mail sam@example"),
        ("Mail sam@example.", "org", "", "Mail sam@example.org"),
    ],
)
def test_the_spaces_round_a_pick(before, word, then, result):
    start = len(before) - len(word_being_typed(before))
    assert Suggestion(word, 0, "next", start, len(before), {}).apply(before, then) == result


@pytest.mark.parametrize(
    "text", ["Mail sam@example.", "Mail sam@", "See www.example.", "See https://example.org/"]
)
def test_no_pick_puts_a_space_or_a_capital_into_an_address(english, text):
    added = [each.apply(text)[len(text) :] for each in english.suggest(text, 20)]
    assert added and all(each.islower() and " " not in each for each in added)


@given(
    *[st.lists(st.sampled_from(["tir", "ed", " ", '"', "-", "5", ".", "goo", "😀"]), max_size=5).map("".join)]
    * 2
)
def test_a_client_that_replaces_the_span_gets_what_apply_gives(english, before, after):
    answer = operations.suggest(english, messages.SuggestRequest(text=before, after=after))
    whole = before + after
    replaced = [whole[: each.start] + each.insert + whole[each.end :] for each in answer.suggestions]
    assert replaced == [each.apply(whole) for each in english.suggest(before, after=after)]
