import pytest

import rerank
from rerank_parsers import PartialWord, Word
from rerank_parsers.words.tagset import with_implied_features
from rerank_plugins.linguistic.agreement.clauses import last_clauses
from rerank_plugins.linguistic.agreement.lemmas import lemmas_of
from rerank_plugins.linguistic.view import Analysis


def tagged(text):
    pairs = [each.split("/") for each in text.split()]
    return [
        PartialWord(at, word, word, tag, {"VerbForm": "Fin"} if tag in ("VERB", "AUX") else {})
        for at, (word, tag) in enumerate(pairs)
    ]


@pytest.mark.parametrize(
    ("text", "waiting", "finished"),
    [
        ("husen/NOUN vid/ADP sjön/NOUN är/AUX", None, "husen"),
        ("idag/ADV är/AUX vattnet/NOUN", None, "vattnet"),
        ("dass/SCONJ die/DET frau/NOUN die/DET bücher/NOUN", "frau", None),
        ("les/DET clés/NOUN que/PRON paul/PROPN cherche/VERB", "clés", "paul"),
        ("ce/DET soir/NOUN ,/PUNCT les/DET enfants/NOUN", "enfants", None),
    ],
)
def test_subjects_from_tags_alone(text, waiting, finished):
    assert [clause and clause.subject.text for clause in last_clauses(tagged(text))] == [waiting, finished]


def test_lemmas_by_analogy():
    stems = [f"sto{letter}" for letter in "bcdfghjklmnpqrsv"]
    readings = {stem + ending: (stem, "ADJ") for stem in stems for ending in ("", "t")}
    readings |= {"kall": ("kall", "ADJ"), "kallt": ("kallt", "ADV")}
    readings |= {"hat": ("hat", "ADJ"), "hatt": ("hatt", "NOUN")}
    lemmas = lemmas_of(list(readings), lambda word: [Analysis(*readings[word], {}, 1.0)])
    assert (lemmas["kallt"], lemmas["hatt"]) == ("kall", "hatt")


def test_unheard_features_join_the_tag():
    word = Word("chats", upos="NOUN", misc="Gender[lex]=Masc|Number[ctxt]=Plur|SpaceAfter=No")
    assert with_implied_features(word).feats == "Gender=Masc|Number=Plur"
    assert with_implied_features(word._replace(misc="Gender[lex]=Unknown")).feats == "_"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "text", "right", "wrong"),
    [
        ("sv", "Husen vid sjön är ", "stora", "stort"),
        ("sv", "Huset vid sjön är ", "stort", "stora"),
        ("sv", "Jag behöver två nya ", "badhanddukar", "badhandduken"),
        ("de", "Die Tabletten aus der Apotheke ", "sind", "ist"),
        ("de", "Die Pflegerin von den Nachbarn ", "hat", "haben"),
        ("es", "Las pastillas del médico ", "están", "está"),
        ("es", "Quiero una manta más ", "ligera", "ligero"),
        ("fr", "Les clés de la voiture ", "n'ont", "n'a"),
        ("fr", "La soupe de ce soir est ", "froide", "froid"),
    ],
)
def test_the_right_form_is_favoured(model, text, right, wrong):
    class Pair:
        def generate(self, context, limit):
            return right, wrong

    predictor = rerank.load(model, add_scorers={"pair": Pair()}, strict=True)
    parts = {each.word: each.parts["agreement"] for each in predictor.suggest(text, 10_000)}
    assert parts[wrong] < parts[right]
