"""The paper's method, against its worked examples and sums done by hand."""

import math

import pytest

import rerank
from rerank_plugins.spelling.paper.similarity import letter_grams, similarity
from rerank_plugins.spelling.paper.stemmer import Stems

TEXT = """\
அவன் பாடம் படிக்கின்றான்
அவன் பாடம் படிக்கின்றான்
அவள் பாடம் படிக்கின்றாள்
அவன் பழம் கடிக்கின்றான்
"""


@pytest.fixture(scope="module")
def model(trained):
    return trained(TEXT, language="ta", scorers={"ngram": 1, "spelling": {"method": "paper"}})


def by(model, method):
    return rerank.load(model, scorers={"ngram": 1, "spelling": {"method": method}}, strict=True)


def test_a_letter_is_a_grapheme():
    assert letter_grams("கரடுமுரடு", 2) == {"கர", "ரடு", "டுமு", "முர"}
    assert letter_grams("கரடுமுரடு", 3) == {"கரடு", "ரடுமு", "டுமுர", "முரடு"}


@pytest.mark.parametrize(("size", "ratio"), [(2, 4 / 8), (3, 2 / 8)])
def test_the_ratios_for_a_change_of_the_fifth_of_seven_letters(size, ratio):
    assert similarity(letter_grams("படிக்கின்றான்", size), letter_grams("படிக்கிண்றான்", size)) == ratio


@pytest.mark.parametrize(
    ("word", "stem"),
    [
        *((word, "அவனை") for word in ("அவனைச்", "அவனைக்", "அவனைப்", "அவனையும்")),
        ("காத்திருக்கின்றார்கள்", "காத்திருக்கின்றார்"),
        ("அக்காமார்", "அக்கா"),
        ("படித்தான்", "படித்த்"),
        ("அவனா", "அவன்"),
        ("மரமும்", "மரம்"),
    ],
)
def test_the_printed_stemming_rules(word, stem):
    assert Stems("ta").of(word) == stem


def test_snowball_stems_the_rest():
    import Stemmer

    assert Stems("ta").of("மரத்தில்") == Stemmer.Stemmer("tamil").stemWord("மரத்தில்") != "மரத்தில்"
    assert Stems("xx").of("words") == "words"


def test_the_measure_is_the_interpolated_trigram(model):
    found = by(model, "paper").correct("படிக்கிண்றான்", "அவன் பாடம் ")
    assert [(s.word, math.exp(s.score)) for s in found] == [
        ("படிக்கின்றான்", pytest.approx(0.05 * 2 / 12 + 0.7 * 2 / 3 + 0.25 * 2 / 2)),
        ("படிக்கின்றாள்", pytest.approx(0.05 * 1 / 12 + 0.7 * 1 / 3)),
    ]


@pytest.mark.parametrize(
    ("method", "found"), [("paper-1", True), ("paper-2", False), ("paper-3", False), ("channel", True)]
)
def test_the_hash_misses_an_error_in_the_first_letter(model, method, found):
    assert ("படிக்கின்றான்" in [s.word for s in by(model, method).correct("மடிக்கின்றான்")]) == found


def test_short_words_go_by_bigrams(model):
    assert [[s.word for s in by(model, method).correct("படிப்பு")] for method in ("paper", "paper-3")] == [
        ["படிக்கின்றான்", "படிக்கின்றாள்"],
        [],
    ]


def test_it_detects_by_look_up_alone_and_needs_no_counts(tiny):
    found = by(tiny, "paper").check("Ask Zorbulon about the watter")
    assert [(each.word, [s.word for s in each.suggestions[:1]]) for each in found] == [
        ("Zorbulon", []),
        ("watter", ["water"]),
    ]


def test_an_unknown_method_is_refused(tiny):
    with pytest.raises(rerank.RerankError, match="Known: channel, paper"):
        by(tiny, "papyrus")
