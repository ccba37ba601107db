"""What each language's rules do, on models of a few sentences. test_other_languages.py has the shipped ones."""

import copy
import dataclasses

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rerank
from rerank.server import messages, operations
from rerank.text.language import language_for
from rerank.text.layout import open_layout
from rerank.text.matching import Matcher
from rerank_parsers.words.splitter import Splitter

TEXTS = {
    "fr": """Je mange une orange. Il y a un hôpital ici. Je bois de l'eau. C'est le chat. Il aime la mer.
        J'ai un haricot. Aujourd'hui quelqu'un va en Europe. L'Italie est belle. Ma sœur a été là. Dois-je aller ?
        Peux-tu venir ? Ça va ? Elle dit « oui » et non. Il pense à l'abricot.""",
    "de": """Das Essen ist gut. Wir essen jetzt. Haben Sie jetzt Zeit? Ich liebe sie sehr.
        Die Straße ist groß. Ich bin müde.
        Der Geburtstag ist am 3. Mai. Die Kerze ist im Haus. Die Tür der Küche ist zu. Der Schrank ist neu.""",
    "es": "¿Dónde está el baño? ¡Hasta mañana! Hola, ¿cómo estás? El Sr. Ruiz quiere agua.",
    "sv": """Jag vill ha ett bad. Ge mig en handduk. Jag vill ha kanel på en bulle. En flicka har en cykel.
        Vi har glass i en skål. Mitt arbete är ett rum. Hon sa fitta. Det är ett kök.""",
}


@pytest.fixture(scope="module")
def folders(trained):
    scorers = {"ngram": 1, "history": 1, "capitals": 1, "spelling": 1}
    return {
        code: trained(f"{text}\n" * 4, language=code, scorers=scorers, tuning={"method": "none"})
        for code, text in TEXTS.items()
    }


@pytest.fixture(scope="module")
def models(folders):
    return {code: rerank.load(folder, strict=True) for code, folder in folders.items()}


def words(predictor, text, k=5, **options):
    return [each.word for each in predictor.suggest(text, k, **options)]


def picked(predictor, text, word, then="", **options):
    [chosen] = [each for each in predictor.suggest(text, 200, **options) if each.word == word]
    return chosen.apply(text, then)


def flagged(predictor, text):
    return {found.word: [each.word for each in found.suggestions] for found in predictor.check(text)}


@pytest.mark.parametrize(
    ("code", "text", "first"),
    [
        ("fr", "Je mange l'ora", "l'orange"),
        ("fr", "Je mange l’ora", "l’orange"),
        ("fr", "Je mange lora", "l'orange"),
        ("fr", "Il va à l'hop", "l'hôpital"),
        ("fr", "Il parle d'abr", "d'abricot"),
        ("fr", "Il mange un abr", "abricot"),
        ("fr", "l'eu", "L'Europe"),
        ("fr", "L'It", "L'Italie"),
        ("fr", "Il aime l'it", "l'Italie"),
        ("fr", "Ma soe", "sœur"),
        ("fr", "Il a ete", "été"),
        ("fr", "Peux-", "tu"),
        ("fr", "Dois-je al", "aller"),
        ("de", "das ess", "Essen"),
        ("de", "wir ess", "essen"),
        ("de", "Haben si", "Sie"),
        ("de", "Ich liebe si", "sie"),
        ("de", "Die stras", "Straße"),
        ("de", "Die strass", "Straße"),
        ("de", "DIE STRASS", "STRASSE"),
        ("de", "Ich bin mud", "müde"),
        ("de", "Ich bin mued", "müde"),
        ("es", "¿don", "Dónde"),
        ("es", "Hola, ¿com", "cómo"),
        ("es", "Hasta manan", "mañana"),
    ],
)
def test_the_first_word(models, code, text, first):
    assert words(models[code], text)[0] == first


COMPOUNDS = [
    ("sv", "Ge mig en ", "badhandd", "badhandduk"),
    ("sv", "Jag vill ha en ", "kanelbulle", "kanelbulle"),
    ("sv", "En ", "flickcy", "flickcykel"),
    ("sv", "En ", "glasskå", "glasskål"),
    ("sv", "Ett ", "arbetsru", "arbetsrum"),
    ("de", "Die ", "geburtstagsker", "Geburtstagskerze"),
    ("de", "Die ", "küchenschranktü", "Küchenschranktür"),
    ("fr", "Je mange ", "l'ora", "l'orange"),
]


@pytest.mark.parametrize(("code", "before", "begun", "word"), COMPOUNDS)
def test_a_built_word_is_completed_by_letters_and_keys_and_accepted(models, code, before, begun, word):
    model = models[code]
    assert word in words(model, before + begun)
    assert word in words(model, before, keys=model.layout.keys_for(begun))
    assert word in words(model, before, keys=model.layout.keys_for(word.lower()), completions=False)
    assert not model.check(before + word)
    assert model.correct(word, before)[0].word == word


def test_a_compound_is_never_split(models):
    offered = words(models["sv"], "En kanelbulle", 50) + words(models["sv"], "En kanelbul", 50)
    offered += [each.word for each in models["sv"].correct("kanelbulle", k=50)]
    assert not [word for word in offered if " " in word]


def test_a_hidden_word_closes_no_compound(models, folders):
    assert "fitta" in words(rerank.load(folders["sv"], filters=[]), "Hon sa fit")
    assert not [word for word in words(models["sv"], "En köksfit", 50) if "fitta" in word]


def test_check_knows_where_a_word_is_elided(models):
    assert not models["fr"].check("à l'hôpital, d’orange, qu'aujourd'hui, quelqu'un, d'Anouk, peux-tu")
    found = flagged(models["fr"], "l'chat l'haricot l'hopital lorange")
    assert [each[0] for each in found.values()] == ["le chat", "le haricot", "l'hôpital", "l'orange"]


def test_capitals_spell_out_a_sharp_s(models):
    assert list(flagged(models["de"], "STRASSE GROSS, die strasse")) == ["strasse"]


@pytest.mark.parametrize(
    ("text", "word", "result"),
    [
        ("Il aime le ora", "l'orange", "Il aime l'orange "),
        ("Je a", "J'ai", "J'ai "),
        ("Il va de Eu", "d'Europe", "Il va d'Europe "),
    ],
)
def test_a_pick_elides_the_word_before(models, text, word, result):
    assert picked(models["fr"], text, word) == result


@pytest.mark.slow
@given(st.sampled_from(["le ", "Je ", "de ", "la ", "l'", "j'"]), st.text("aehoric", max_size=3))
def test_no_pick_leaves_a_hiatus_or_elides_before_a_consonant(models, before, begun):
    text = f"Il dit {before}{begun}"
    for suggestion in models["fr"].suggest(text, 50):
        *_, earlier, last = suggestion.apply(text).lower().split()
        vowel_or_mute_h = (*"aàeéiuy", "or", "hô")
        assert not (earlier in ("le", "je", "de", "la") and last.startswith(vowel_or_mute_h))
        assert last[1:2] != "'" or last[2:].startswith(vowel_or_mute_h)


def test_a_person_s_words_are_elided_and_blocked_like_any(folders):
    french = rerank.load(folders["fr"])
    french.learn("Je parle avec Anouk.")
    assert words(french, "Il parle d'ano")[0] == "d'Anouk"
    french.block("orange")
    french.block("eau")
    assert not {"l'orange", "l'eau"} & set(words(french, "Je mange l'", 50))


@pytest.mark.parametrize(
    ("code", "text", "word", "then", "result"),
    [
        ("fr", "Ça v", "va", "?", "Ça va ?"),
        ("fr", "Elle di", "dit", ":", "Elle dit :"),
        ("fr", "Ça v", "va", ".", "Ça va."),
        ("fr", "Elle dit «", "oui", "»", "Elle dit « oui »"),
        ("fr", 'Elle dit "', "oui", '"', 'Elle dit "oui"'),
        ("fr", "Peu", "Peux", "-", "Peux-"),
        ("es", "¿", "Dónde", "?", "¿Dónde?"),
        ("es", "Hol", "Hola", "¡", "Hola ¡"),
        ("de", "Sie ist »gu", "gut", "«", "Sie ist »gut«"),
        ("sv", "Hon s", "sa", "”", "Hon sa ”"),
    ],
)
def test_the_spaces_at_a_mark(models, code, text, word, then, result):
    assert picked(models[code], text, word, then) == result


def test_the_server_and_the_keypad_space_marks_alike(models):
    def closers(text):
        return operations.suggest(models["fr"], messages.SuggestRequest(text, closers=True)).closers

    assert [closers("Ça va ")[mark] for mark in "?;.,"] == [" ? ", " ; ", ". ", ", "]
    assert closers("Ça va ? ")["!"] == "! "
    assert picked(models["fr"], "Ça ", "va ?", keys="821") == "Ça va ? "
    assert picked(models["fr"], "Ça va ", "?", keys="1") == "Ça va ? "
    assert picked(models["es"], "Hola, ", "¿", keys="1") == "Hola, ¿"


def test_a_suggestion_s_language_is_no_field(models):
    [french] = models["fr"].suggest("Ça v", 1)
    assert rerank.Suggestion(**dataclasses.asdict(french)) == french
    assert copy.deepcopy(french).apply("Ça v", "?") == "Ça va ?"


@pytest.mark.parametrize(
    ("code", "text", "count"),
    [
        ("de", "Er kommt am 3. Mai, d. h. Montag, 4. Mai.", 1),
        ("de", "Obst, z. B. Äpfel u. a. Birnen.", 1),
        ("de", "Ich bin 25. Es war 1990. Gut.", 3),
        ("es", "Frutas, p. ej. peras. ¿Vienes? ¡Sí!", 3),
        ("fr", "M. Roux va bien ! Et toi ?", 2),
        ("sv", "Frukt, t.ex. päron. Jag är 25. Bra.", 3),
    ],
)
def test_where_sentences_end(code, text, count):
    assert len(list(rerank.Tokeniser(language_for(code)).sentences(text))) == count


def test_earlier_rules_stay_as_they_were():
    assert len(list(rerank.Tokeniser(language_for("de", 2)).sentences("Er kommt am 3. Mai."))) == 2
    assert not language_for("fr", 2).elisions and language_for("fr", 2).layout == "en"
    assert (language_for("en").text_rules, language_for("fr").text_rules) == (2, 3)


@pytest.mark.parametrize(
    ("code", "word", "keys"), [("de", "größe", "47673"), ("es", "niño", "6466"), ("fr", "l'œuf", "51683")]
)
def test_every_letter_has_a_key(models, code, word, keys):
    assert models[code].layout.keys_for(word) == keys


@given(st.lists(st.text("asßäe", min_size=1, max_size=4), min_size=1), st.text("asße", max_size=4))
def test_spelling_a_letter_out_loses_no_word_and_finds_none_twice(listed, typed):
    german = language_for("de")
    vocabulary = rerank.Vocabulary.of(listed, german)
    ranges = Matcher(vocabulary, open_layout("de", german)).ranges(typed, "", True)
    found = [key for start, end in ranges for key in vocabulary.keys[start:end]]
    spelt = {word for word in listed if word.replace("ß", "ss").startswith(typed) or word.startswith(typed)}
    assert len(found) == len(set(found)) and spelt <= set(found)


@pytest.mark.parametrize(
    ("code", "text", "secret"),
    [
        ("fr", "Mon code : 4921", "4921"),
        ("fr", "Mon code PIN c’est Zorbu.", "zorbu"),
        ("de", "Meine Versichertennummer lautet 812.", "812"),
        ("es", "Mi DNI es 812.", "812"),
    ],
)
def test_a_secret_is_not_learned(folders, code, text, secret):
    predictor = rerank.load(folders[code])
    for _ in range(3):
        predictor.learn(text)
    learned = {word.key for word in predictor.profile.words()}
    assert learned and secret not in learned


def test_french_in_latin_9_is_read(tmp_path):
    (tmp_path / "text").write_bytes("Ma sœur a été là.".encode("iso8859_15"))
    with pytest.warns(rerank.RerankWarning, match="iso8859_15"):
        assert list(rerank.read_lines(tmp_path / "text", None, "fr")) == ["Ma sœur a été là."]


def test_the_parser_splits_off_what_its_treebank_does():
    seen = [(token, (token,)) for token in ["l'", "jusqu'", "quelqu'un", "l'on"] * 3] + [("au", ("à", "le"))]
    split = Splitter.learn(seen).split
    assert [split(each) for each in ("l'orange", "jusqu'au", "quelqu'un", "l'on", "aujourd'hui")] == [
        ("l'", "orange"), ("jusqu'", "à", "le"), ("quelqu'un",), ("l'on",), ("aujourd'hui",),
    ]  # fmt: skip
