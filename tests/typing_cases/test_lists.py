"""What the English model offers a person, by kind of fault."""

import pytest

import rerank


def offered(predictor, text, k=5, **more):
    return [each.word for each in predictor.suggest(text, k, **more)]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("I need some nail pol", "polish"),
        ("She speaks pol", "Polish"),
        ("My birthday is in ma", "May"),
        ("I ma", "may"),
        ("We flew to turk", "Turkey"),
        ("I would like a turk", "turkey"),
        ("I NEED HELP W", "WITH"),
        ("PLEASE HELP ", "ME"),
        ("I called the NHS ", "and"),
        ("Ipa", "iPad"),
    ],
)
def test_capitals_follow_the_context(english, text, word):
    assert word in offered(english, text, 10)


@pytest.mark.parametrize(
    ("text", "result"), [("the 2n", "the 2nd "), ("the 21s", "the 21st "), ("Take 5ml", "Take 5ml ")]
)
def test_ordinals_and_units(english, text, result):
    assert result in [each.apply(text) for each in english.suggest(text)]


def test_capitals_are_learned_in_any_language(trained):
    text = (
        "Heute ist das Essen sehr gut.\nHeute wollen wir essen gehen.\nMorgen ist das Leben sehr gut.\n" * 4
    )
    predictor = rerank.load(trained(text, language="de", scorers={"ngram": 1, "capitals": 1}), strict=True)
    assert (offered(predictor, "Ist das ess"), offered(predictor, "Ja wir ess")) == (["Essen"], ["essen"])


@pytest.mark.parametrize(
    "text", ["I have MS. ", "I need vitamin D. ", "That was fun!😀 ", "It is on the 21st. "]
)
def test_a_sentence_ends(english, text):
    assert all(word[0].isupper() for word in offered(english, text))


@pytest.mark.parametrize("text", ["Ask Ms. ", "Ask J. "])
def test_a_title_or_an_initial_ends_no_sentence(english, text):
    assert any(word.islower() for word in offered(english, text, 50))


@pytest.mark.parametrize(
    ("text", "word"), [("My bottom is ", "bottom"), ("These old ", "old"), ("I need a diaper ", "diaper")]
)
def test_no_echo(english, text, word):
    assert word not in offered(english, text)


def test_a_word_of_the_text_comes_back(english):
    assert "Zorbulon" in offered(english, "I met Zorbulon today. Please tell Z")


@pytest.mark.parametrize(
    ("text", "word"),
    [("I need a diaper ", "fetish"), ("I like x", "xxx"), ("See you 2moro", "moron"), ("You id", "idiot")],
)
def test_guarded_words_wait(english, text, word):
    assert word not in map(str.lower, offered(english, text, 50))


def test_guarded_words_come_when_mostly_typed_and_never_as_corrections(english):
    assert "fetish" in offered(english, "It is a feti") and "idiot" in offered(english, "You idio")
    assert "idiot" not in [each.word for each in english.correct("idoit")] + offered(english, "You idoit")


@pytest.mark.parametrize("word", ["vagina", "penis", "cancer", "dying", "gay", "disabled", "sex"])
def test_plain_words_are_free(english, word):
    assert word in map(str.lower, offered(english, f"the {word[:2]}", 1000))


def test_every_shipped_language_has_a_filter():
    hidden = set(offered(rerank.load("ta", filters=[]), "தேவட")) - set(offered(rerank.load("ta"), "தேவட", 50))
    assert any(word.startswith("தேவடிய") for word in hidden)
    assert "CP" in offered(rerank.load("sv"), "Jag har CP", 10)


def test_a_name_that_the_person_uses_passes_the_filter():
    predictor = rerank.load("en-compact")
    assert "Dick" not in offered(predictor, "Please ring Dic")
    for _ in range(4):
        predictor.learn("Please ring Dick. What the Fuck.")
    assert "Dick" in offered(predictor, "Please ring D") and "Fuck" not in offered(predictor, "What the Fuc")


CARE = [
    "tampon",
    "bedpan",
    "footrest",
    "physio",
    "stoma",
    "baclofen",
    "cuppa",
    "commode",
    "headrest",
    "physiotherapist",
]
BRITISH = ["carer", "collage", "contusion", "organisers", "nebuliser", "sterilised", "moisturiser", "oedema"]


@pytest.mark.parametrize("word", [*CARE, *BRITISH, "aardvarks", "zeppelins"])
def test_words_are_offered_by_letters_and_keys_and_accepted(english, word):
    assert word in offered(english, f"I need the {word}") and not english.check(f"I need the {word}.")
    assert word in offered(english, "I need the ", 20, keys=english.layout.keys_for(word))


@pytest.mark.slow
@pytest.mark.parametrize("model", ["en", "en-compact", "sv", "ta"])
def test_no_word_of_a_shipped_model_is_flagged(model):
    words = (rerank.find_model(model) / "vocabulary.txt"), rerank.load(model, strict=True)
    vocabulary = rerank.Vocabulary.load(words[0], words[1].language)
    assert words[1].check("\n".join(vocabulary.spellings[vocabulary.first_word :]), k=0) == []


@pytest.mark.parametrize(
    ("wrong", "right"), [("im", "I'm"), ("dont", "don't"), ("carrer", "career"), ("wellknown", "well-known")]
)
def test_junk_is_flagged(english, wrong, right):
    [found] = english.check(f"Well {wrong} here")
    assert right in [each.word for each in found.suggestions]


@pytest.mark.parametrize(
    ("text", "word"), [("I js", "jsut"), ("I want a cof", "CoffeeScript"), ("I use Postg", "Postgres")]
)
def test_junk_is_not_offered(english, text, word):
    assert word not in offered(english, text, 50)


def test_a_british_or_american_habit_is_followed():
    predictor = rerank.load("en", strict=True)
    assert offered(predictor, "My favourite colour. I apolog")[0] == "apologise"
    assert offered(predictor, "My favorite color. I apolog")[0] == "apologize"
    predictor.learn("favourite colour neighbour realised centre")
    assert offered(predictor, "I apolog")[0] == "apologise"
    assert predictor.correct("humuor", "A sense of ")[0].word == "humour"


def test_hyphenated_words(english):
    assert offered(english, "I want my tshirt")[0] == "T-shirt"
    assert "I saw my mother-in-law " in [
        each.apply("I saw my mother-i") for each in english.suggest("I saw my mother-i")
    ]
    assert [each.word for each in english.correct("well-known")] == ["well-known"]
    assert english.correct("well-knwon")[0].word == "well-known"


def test_typos(english):
    text = "I want some 2ater"
    assert english.suggest(text)[0].apply(text) == "I want some water "
    assert english.correct("tomr", "See you ")[0].word == "tomorrow"
    assert all(each.kind != "correction" or each.start > 5 for each in english.suggest("Wait 5mins"))


def test_the_keypad_forgives_one_key_when_nothing_fits(english):
    assert offered(english, "Can I have some ", keys="92838")[0] == "water"
    assert "water" in offered(english, "Can I have some ", keys="992837")
    assert {each.kind for each in english.suggest("Can I have some ", keys="92837")} == {"keypad"}


def test_key_1_gives_punctuation(english):
    assert {"you.", "you!", "you,"} <= set(offered(english, "Thank ", keys="9681"))
    assert offered(english, "How are ", keys="9681")[0] == "you?"
    assert "you're" in offered(english, "I think ", keys="9681")
    assert "Thank you. " in [each.apply("Thank you ") for each in english.suggest("Thank you ", keys="1")]
