import pytest

from rerank_parsers import Word
from rerank_parsers.words.lemmatiser import Lemmatiser
from rerank_parsers.words.spelling import fold
from rerank_parsers.words.splitter import Splitter
from rerank_parsers.words.tagset import Tagset


@pytest.mark.parametrize(
    ("text", "language", "folded"),
    [
        ("DON’T", "en", "don't"),
        ("A\u030ar", "sv", "år"),
        ("ILIK İz", "tr-TR", "ılık iz"),
        ("ILIK", "en", "ilik"),
    ],
)
def test_folding(text, language, folded):
    assert fold(text, language) == folded


def test_tags_keep_agreement_features_and_find_the_nearest():
    words = [("NOUN", "Number=Plur|Typo=Yes"), ("NOUN", "Number=Sing"), ("NOUN", "Number=Sing"), ("ADP", "_")]
    tagset = Tagset.learn(Word("x", upos=upos, feats=feats) for upos, feats in words)
    assert tagset.tags == ("NOUN|Number=Sing", "NOUN|Number=Plur", "ADP")
    assert tagset.upos == ("NOUN", "NOUN", "ADP")
    assert tagset.find("NOUN", "Case=Gen|Number=Plur") == 1
    assert tagset.find("VERB", "_") == -1


def test_too_many_fine_tags_are_merged():
    tagset = Tagset.learn(
        [*(Word("x", upos="NOUN", feats=f"Case=C{n}") for n in range(400)), Word("y", upos="X")]
    )
    assert len(tagset.tags) == 151
    assert tagset.tags[-1] == "X"


def test_lemmas_of_known_and_unknown_words():
    plurals = {
        "cats": "cat",
        "dogs": "dog",
        "hens": "hen",
        "cities": "city",
        "ladies": "lady",
        "mice": "mouse",
    }
    lemmatiser = Lemmatiser.learn(
        [*((word, 0, lemma) for word, lemma in plurals.items()), ("news", 1, "news")]
    )
    expected = {**plurals, "goats": "goat", "ponies": "pony", "rice": "rice", "s": "s", "": ""}
    assert {word: lemmatiser.lemma(word, 0) for word in expected} == expected
    assert lemmatiser.lemma("cats", 1) == "cats"


def test_splitting_learns_clitics_and_exceptions():
    seen = [(f"{name}'s", (name, "'s")) for name in ("al", "bo", "cy")]
    seen += [("del", ("de", "el")), ("its", ("it", "s")), ("its", ("its",)), ("its", ("its",))]
    splitter = Splitter.learn(seen)
    tokens = ["di's", "'s", "del", "its", "cats"]
    assert [*map(splitter.split, tokens)] == [("di", "'s"), ("'s",), ("de", "el"), ("its",), ("cats",)]
