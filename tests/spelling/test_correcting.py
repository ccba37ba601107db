"""`correct`, `check`, and `suggest` after a slip."""

import itertools
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rerank
import rerank_plugins.spelling
from rerank.testing import check_plugin


def words(suggestions):
    return [suggestion.word for suggestion in suggestions]


def flagged(predictor, text):
    return [found.word for found in predictor.check(text, k=0)]


@pytest.fixture(scope="module")
def learner():
    return rerank.load("en", scorers={"ngram": 1, "history": 1, "spelling": 1}, strict=True)


@pytest.fixture
def own(learner):
    learner.profile.erase()
    return learner


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("recieve", "receive"),
        ("qindow", "window"),
        ("kitchhen", "kitchen"),
        ("tomorow", "tomorrow"),
        ("fysical", "physical"),
        ("wa5ter", "water"),
        ("inthe", "in the"),
        ("inbthe", "in the"),
        ("toge ther", "together"),
        ("Teh", "The"),
        ("BECUASE", "BECAUSE"),
        ("londno", "London"),
        ("doens’t", "doesn’t"),
        ("harpsichordsit", "harpsichordist"),
        ("water", "water"),
    ],
)
def test_each_kind_of_slip(english, typed, meant):
    assert words(english.correct(typed))[0] == meant


def test_the_context_chooses_and_every_scorer_has_its_say(english):
    glass, letter = (english.correct("wter", context=text)[0] for text in ("A glass of ", "She is a famous "))
    assert (glass.word, letter.word, glass.kind) == ("water", "writer", "correction")
    assert glass.parts.keys() == english.suggest("a")[0].parts.keys()
    assert glass.apply("A glass of wter") == "A glass of water "


def test_a_strangers_scorer_reranks_corrections(tiny, plugin):
    class Hood:
        def score(self, context, candidates):
            return [1e9 if word == "hood" else 1 for word in candidates.words]

    hooded = rerank.load(tiny, plugins=[plugin(scorer={"hood": Hood})], scorers={"ngram": 1, "hood": 1})
    assert (words(rerank.load(tiny).correct("goood"))[0], words(hooded.correct("goood"))[0]) == (
        "good",
        "hood",
    )


def test_spans_index_the_callers_text(english):
    text = unicodedata.normalize("NFD", "🙂 Café: did you rec\u00adieve it?\nPut them toge ther, ple4se.")
    found = english.check(text, k=1)
    assert [(text[each.start : each.end], each.suggestions[0].word) for each in found] == [
        ("rec\u00adieve", "receive"),
        ("toge ther", "together"),
        ("ple4se", "please"),
    ]
    assert all(
        (each.start, each.end) == (each.suggestions[0].start, each.suggestions[0].end) for each in found
    )


@pytest.mark.parametrize(
    "text",
    [
        "see exmple.org or a@exmple.org",
        "https://exmple.org/recieve?teh=1, C:\\Usres\\me, /usr/lcoal/bin, #thnaks, my_varaible",
        "The 3rd mp3 of the 1990s is 10km from B2B.",
        "Ask Zorbulon Kowalczykowski about the harpsichordist's colour.",
        "She wrote привет and வணக்கம்.",
        "",
    ],
)
def test_what_is_left_alone(english, text):
    assert english.check(text) == []


def test_an_address_gets_no_correction_while_typed_either(english):
    assert english.correct("exmple.org") == []
    assert [s for s in english.suggest("write to a@exmpl") if s.kind == "correction"] == []


def test_slips_with_capitals_and_gibberish_are_flagged(english):
    assert flagged(english, "Teh letter from Britian says xqzwv.") == ["Teh", "Britian", "xqzwv"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("I would like a cup of cofe", "coffee"),
        ("See you tomrr", "tomorrow"),
        ("Open the qind", "window"),
        ("A glass of wa5te", "water"),
    ],
)
def test_suggest_gets_past_a_slip(english, text, meant):
    found = next(s for s in english.suggest(text) if s.word == meant)
    assert (found.kind, found.apply(text)) == ("correction", f"{text.rpartition(' ')[0]} {meant} ")


def test_suggest_corrects_only_when_asked_to(english):
    assert rerank.load("en", scorers={"ngram": 1}).suggest("See you tomrr") == []
    assert english.suggest("See you tomrr", completions=False) == []
    assert {s.kind for s in english.suggest("See you ", keys="86677")} <= {"keypad"}


def test_filters_hold_and_a_filtered_word_is_never_corrected_away(own):
    assert "damn" not in words(own.correct("damm", k=30) + own.suggest("oh damm", 30))
    assert (own.check("oh damn"), own.correct("damn")) == ([], [])
    assert [s for s in own.suggest("oh damn") if s.kind == "correction"] == []
    own.allow("damn")
    own.block("receive")
    assert "damn" in words(own.correct("damm")) and "receive" not in words(own.correct("recieve", k=30))


def test_own_words_are_right_and_can_be_meant(own):
    assert flagged(own, "a florbix") == ["florbix"]
    own.learn("my florbix")
    assert (flagged(own, "a florbix"), words(own.correct("florbix"))[0]) == ([], "florbix")
    assert words(own.correct("florbxi", "my "))[0] == "florbix"
    own.forget("florbix")
    assert flagged(own, "a florbix") == ["florbix"]


def test_a_plain_slip_is_not_made_right_by_one_use(own):
    own.learn("just becuase")
    assert (flagged(own, "becuase"), words(own.correct("becuase"))[0]) == (["becuase"], "because")
    own.learn("just becuase")
    assert flagged(own, "becuase") == []


@given(st.text(st.sampled_from("ab cdé'’.\n5\u0301\u00adகி🙂\ud800\0"), max_size=24))
def test_any_text_can_be_checked(checker, text):
    found = checker.check(text)
    assert all(text[each.start : each.end] == each.word for each in found)
    assert all(one.end <= other.start for one, other in itertools.pairwise(found))
    assert len(checker.correct(text, text, k=2)) <= 2 >= len(checker.suggest(text, 2))


@pytest.fixture(scope="module")
def checker(tiny):
    """Its model has no spelling file."""
    return rerank.load(tiny, scorers={"ngram": 1, "spelling": 1}, strict=True)


@pytest.mark.parametrize(
    "call", [lambda p: p.check(b"x"), lambda p: p.correct(None), lambda p: p.correct("x", k=-1)]
)
def test_bad_arguments(checker, call):
    with pytest.raises(rerank.RerankError):
        call(checker)


def test_conformance():
    check_plugin(rerank_plugins.spelling)
