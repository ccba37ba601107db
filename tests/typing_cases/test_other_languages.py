"""What users of the shipped German, Spanish, French and Swedish models expect."""

import functools

import pytest

import rerank

pytestmark = pytest.mark.slow

EVERYDAY = {
    "sv": "toa kateter rullator sugrör tandborste köttbullar hejdå",
    "de": "Klo Katheter Rollator Strohhalm Zahnbürste",
    "es": "catéter andador pajita pañal",
    "fr": "cathéter déambulateur paille couche",
}


@pytest.fixture(scope="module")
def shipped():
    return functools.cache(lambda code: rerank.load(code, strict=True))


def words(predictor, text, k=5, **options):
    return [each.word for each in predictor.suggest(text, k, **options)]


@pytest.mark.parametrize(
    ("code", "before", "begun", "word"),
    [
        ("sv", "Ge mig en ", "badhandd", "badhandduk"),
        ("sv", "Var är mina ", "ullstrump", "ullstrumpor"),
        ("sv", "Jag behöver en ", "tandkrämstu", "tandkrämstub"),
        ("de", "Gib mir das ", "gästehandt", "Gästehandtuch"),
        ("de", "Wo ist mein ", "winterpull", "Winterpullover"),
        ("de", "Ich suche die ", "versicherungskar", "Versicherungskarte"),
        ("fr", "Je mange ", "l'orang", "l'orange"),
        ("fr", "Appelle ", "l'ambulanci", "l'ambulancier"),
        ("fr", "Un jus ", "d'anana", "d'ananas"),
    ],
)
def test_compounds_and_elided_forms_are_completed_and_accepted(shipped, code, before, begun, word):
    model = shipped(code)
    assert word in words(model, before + begun)
    assert word in words(model, before, keys=model.layout.keys_for(begun))
    assert not model.check(before + word)


@pytest.mark.parametrize(
    ("code", "before", "word"),
    [
        ("sv", "Jag vill ha en ", "kanelbulle"),
        ("sv", "Jag vill ha en ", "blåbärsbulle"),
        ("de", "Hast du ein ", "Apfelkuchenrezept"),
    ],
)
def test_a_compound_is_never_split(shipped, code, before, word):
    model = shipped(code)
    offered = words(model, before + word, 20) + [each.word for each in model.correct(word, before, 20)]
    assert word in offered[:5] and not [each for each in offered if " " in each]


@pytest.mark.parametrize(
    ("code", "typo", "meant"), [("sv", "jagvill", "jag vill"), ("de", "ichbin", "ich bin")]
)
def test_a_missed_space_is_still_mended(shipped, code, typo, meant):
    [found] = shipped(code).check(typo)
    assert found.suggestions[0].word == meant


@pytest.mark.parametrize(
    ("code", "word"), [(code, word) for code in EVERYDAY for word in EVERYDAY[code].split()]
)
def test_everyday_words_are_offered_and_accepted(shipped, code, word, request):
    if word == "Klo":
        request.applymarker(pytest.mark.xfail(reason="With no context it comes seventh.", strict=True))
    model, key = shipped(code), word.lower()
    assert word in words(model, f"1, {key[:-1]}") + words(model, f"1, {key}")
    assert word in words(model, "1, ", 20, keys=model.layout.keys_for(key), completions=False)
    assert not model.check(word)
    assert word in [each.word for each in model.correct(word)]


@pytest.mark.parametrize(
    ("code", "text", "things"),
    [
        (
            "sv",
            "Var är min ",
            "telefon mobil väska jacka rullstol rullator plånbok bok kudde tröja medicin käpp",
        ),
        ("de", "Wo ist meine ", "Brille Tasche Jacke Uhr Decke Zahnbürste Fernbedienung Brieftasche"),
        ("es", "¿Dónde está mi ", "teléfono móvil bolso libro silla bastón chaqueta cartera abrigo andador"),
        (
            "fr",
            "Où est mon ",
            "téléphone portable sac livre fauteuil manteau stylo déambulateur portefeuille",
        ),
    ],
)
def test_people_look_for_things(shipped, code, text, things):
    offered = set(words(shipped(code), text))
    assert offered & set(things.split()) and not offered & {"fråga", "mening", "chaufför"}


@pytest.mark.parametrize(
    ("code", "text", "first"),
    [
        ("de", "das ess", "Essen"),
        ("de", "wir ess", "essen"),
        ("de", "Guten mor", "Morgen"),
        ("de", "Bis mor", "morgen"),
        ("de", "Können si", "Sie"),
        ("de", "Auf der strass", "Straße"),
        ("de", "Ich bin mud", "müde"),
        ("de", "Ich komme am 3. ma", "Mai"),
        ("es", "¿dond", "Dónde"),
        ("es", "Hasta manan", "mañana"),
        ("fr", "Je vais à l’hop", "l’hôpital"),
        ("fr", "Je ai", "J'ai"),
        ("fr", "cest", "C'est"),
        ("fr", "Peux-", "tu"),
        ("fr", "aujourd", "Aujourd'hui"),
    ],
)
def test_the_first_word(shipped, code, text, first):
    assert words(shipped(code), text)[0] == first


def test_french_elision_is_offered_early_and_checked(shipped):
    french = shipped("fr")
    assert "C'est" in words(french, "C") and "l'eau" in words(french, "Je veux de l")
    assert not french.check("à l'hôpital, jusqu'à l'orangeade, quelqu'un, est-ce qu'il a-t-il")
    assert [found.suggestions[0].word for found in french.check("l'chat, l'hopitl")] == [
        "le chat",
        "l'hôpital",
    ]
