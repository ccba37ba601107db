"""What people expect of a predictor, on the shipped model where it has the language."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rerank


def words(predictor, text, **asked):
    return [suggestion.word for suggestion in predictor.suggest(text, **asked)]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("I would like a cup of ", "tea"),
        ("I dont", "don't"),
        ("I don'", "don't"),
        ("I don’", "don’t"),
        ("WA", "WATER"),
        ("I need some WA", "WATER"),
        ("I need some Wa", "Water"),
        ("Yes. wh", "What"),
        ('"wh', "What"),
        ("Yes\nwh", "What"),
        ("so i", "I"),
        ("I live in lond", "London"),
        ("Yes. ipho", "iPhone"),
        ("I'M", "I'M"),
        ("my fiance", "fiancée"),
    ],
)
def test_offers(english, text, word):
    assert word in words(english, text)


@pytest.mark.parametrize("text", ["Ask Dr. ", "It costs 3.50 ", "Fruit, e.g. ", "see example.c"])
def test_no_new_sentence_is_assumed(english, text):
    assert {"the", "come"} & set(words(english, text, k=300))


@pytest.mark.parametrize(
    ("language", "corpus", "text", "expected"),
    [
        ("pl", "To jest ładnie.", "Tak. ł", ["Ładnie"]),
        ("sv", "Ett hål. En hal is.", "ett hå", ["hål"]),
        ("sv", "Ett hål. En hal is.", "ett ha", ["hal"]),
        ("sv", "Ett hål. En hal is.", "ett ha\u030a", ["hål"]),
        ("hi", "यह किताब है। वह कल आया।", "कि", ["किताब"]),
        ("tr", "Bu iyi ışık.", "İ", ["İyi"]),
        ("tr", "Bu iyi ışık.", "I", ["Işık"]),
        ("el", "ο κόσμος", "Ο ΚΌΣ", ["ΚΌΣΜΟΣ"]),
    ],
)
def test_each_language_has_its_own_rules(trained, language, corpus, text, expected):
    assert words(rerank.load(trained(corpus, language=language)), text) == expected


@pytest.mark.parametrize("completions", [True, False])
@pytest.mark.parametrize("keys", ["36618", "3668"])
def test_the_apostrophe_key_is_optional(english, keys, completions):
    assert words(english, "I ", keys=keys, completions=completions)[0] == "don't"


def test_keypad_with_and_without_completions(tiny):
    predictor = rerank.load(tiny)
    assert words(predictor, "They have ", keys="4663", completions=False)[0] == "gone"
    assert sorted(words(predictor, "so ", keys="4663", completions=False)) == ["gone", "good", "home", "hood"]
    assert words(predictor, "so ", keys="466", completions=False) == []
    assert sorted(words(predictor, "so h", keys="66")) == ["home", "hood"]
    assert words(rerank.load(tiny, layout={"1": "et", "2": "a"}), "so ", keys="112") == ["tea"]


@pytest.mark.parametrize("keys", ["40", "4x", "4 6", 46])
def test_a_bad_key_is_refused(english, keys):
    with pytest.raises(rerank.RerankError, match="key"):
        english.suggest("", keys=keys)


def test_text_after_the_cursor_is_kept_and_used(english):
    best = english.suggest("goo", after="morning")[0]
    assert (best.apply("goomorning"), best.start, best.end) == ("Good morning", 0, 3)
    assert best.apply("goo morning") == "Good morning"
    assert words(english, "I had a cup of t", after=" yesterday")[0] == "tea"
    assert words(english, "I like ", after="cream")[0] == "ice"


def test_picking(english):
    yes = next(s for s in english.suggest("I said ye") if s.word == "yes")
    assert yes.apply("I said ye") == "I said yes "
    assert yes.apply("I said ye", then="!") == "I said yes!"
    assert yes.apply("I said ye", then="t") == "I said yes t"
    assert english.suggest("Thank you,")[0].apply("Thank you,").startswith("Thank you, ")


def test_spans_index_the_caller_s_own_string(tiny):
    text = "🙂 İ " * 2000 + "the cafe\u0301"
    best = rerank.load(tiny).suggest(text)[0]
    assert (best.word, text[best.start : best.end]) == ("café", "cafe\u0301")


@pytest.mark.parametrize(
    "before", ["🙂", "\ud800", "\x00\x1b", "word " * 2_000_000, "a" * 10**7, "." * 10**7], ids=len
)
def test_odd_text_gets_an_answer(english, before):
    assert "you" in words(english, before + " thank ")
    assert len(words(english, before)) == (0 if before.isalpha() else 5)


def test_an_overlong_word_gets_no_suggestions(english):
    assert words(english, "a" * 10_000) == words(english, "", keys="2" * 10_000) == []


@given(st.text(st.characters(), max_size=20), st.text(st.characters(), max_size=3), st.integers(0, 7))
def test_any_text_gets_distinct_words_in_order(english, text, after, k):
    found = english.suggest(text, k, after=after)
    assert len({s.word.lower() for s in found}) == len(found) <= k
    assert [s.score for s in found] == sorted((s.score for s in found), reverse=True)
    assert all(0 <= s.start <= len(text) <= s.end <= len(text + after) for s in found)


def test_importing_loads_no_model_and_no_training_library():
    script = (
        "import sys; opened = []; sys.addaudithook(lambda e, a: e == 'open' and opened.append(str(a[0])));"
        "import rerank; print(*sys.modules, *opened)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"joblib", "scipy", "sklearn", "torch", "liblinear", "typer", "rerank_models"} & set(loaded)
    assert not [name for name in loaded if name.endswith((".safetensors", "manifest.json"))]
