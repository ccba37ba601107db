import json
import random
import sqlite3
from contextlib import closing

import pytest

import rerank
from rerank.profile import learning
from rerank.profile.importing import import_files
from rerank.text.source import Upload


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    return rerank.load(
        "en", profile=tmp_path_factory.mktemp("profile") / "me.db", scorers={"ngram": 1, "history": 1}
    )


@pytest.fixture
def me(shared):
    shared.profile.set_modes(known_words=False)
    shared.profile.erase()
    return shared


def on_disk(predictor, text):
    """Whether the database or its log has the text, in any case."""
    files = predictor.profile.path.parent.iterdir()
    return any(text.encode().lower() in file.read_bytes().lower() for file in files)


def counts(predictor):
    tables = (
        "key, language, count FROM words",
        "context, key, count, named FROM ngrams",
        "key, count FROM phrases",
    )
    with closing(sqlite3.connect(predictor.profile.path)) as connection:
        return [sorted(connection.execute(f"SELECT {table}")) for table in (*tables, "* FROM codes")]


@pytest.mark.parametrize(
    ("text", "secret"),
    [
        ("My PIN is 4921.", "4921"),
        ("my pin is 1984", "1984"),
        ("4921 is my PIN", "4921"),
        ("PIN:4921", "4921"),
        ("The code for the door is 381", "381"),
        ("the code is four nine two one", "nine"),
        ("Card number 4111 2222 3333 4444", "3333"),
        ("My password is Tr0ub4dor99", "dor"),
        ("The password is correct horse battery", "horse"),
        ("My password is:\nsunshine again", "sunshine"),
        ("What is the password? Sunshine.", "sunshine"),
        ("xyzzy is my password", "xyzzy"),
        ("Mitt lösenord är sommar", "sommar"),
        ("Portkoden är 1379", "1379"),
        ("என் கடவுச்சொல் மல்லிகை", "மல்லிகை"),
        ("Mein WLAN-Passwort lautet Sonne", "sonne"),
        ("Mon mot de passe est\nsoleil levant", "soleil"),
        ("Mi contraseña es girasol", "girasol"),
    ],
)
def test_an_announced_secret_is_never_stored(me, text, secret):
    for _ in range(4):
        me.learn(text)
    import_files(me.profile, [Upload("notes", f"Hello there\n{text}\n".encode())])
    assert not on_disk(me, secret)


def test_a_secret_in_an_old_export_is_left_out(me):
    export = {
        "rerank_profile": 1,
        "words": [["pin", "PIN", 1, 1, 1, 0], ["4921", "4921", 1, 1, 2, 0]],
        "phrases": [["my pin is 4921 ", "My PIN is 4921", 1, 2]],
        "ngrams": [["pin is", "4921", 1, 2]],
    }
    import_files(me.profile, [Upload("old.json", json.dumps(export).encode())])
    assert me.profile.word("pin") and not on_disk(me, "4921")


@pytest.mark.parametrize(
    "text",
    [
        "Pin it to the wall at 10:30",
        "The code is broken again",
        "I wrote the code in 2019 for Zorba",
        "Give the card to Zorba",
        "Take 1250 mg or 2.5ml at 10:30am",
        "On the 21st I paid 1,250 for 3 chairs from the 1990s",
        "I forgot my password",
    ],
)
def test_an_ordinary_sentence_loses_nothing(me, text):
    me.learn(text)
    assert me.profile.learned_phrases(5) == [(text, 1)]


@pytest.mark.parametrize("code", ["07700900123", "555-0199-7731", "4111 2222 3333 4444", "xq7plum", "4921"])
def test_a_code_waits_for_its_third_use(me, code):
    for _ in range(2):
        me.learn(f"Try {code} now")
    assert not on_disk(me, code[-4:])
    me.learn(f"Try {code} now")
    typed = f"Try {code[:3]}"
    assert any(f"Try {code} ".startswith(each.apply(typed)) for each in me.suggest(typed))


@pytest.mark.parametrize(
    ("thing", "traces"),
    [
        ("Anne-Zorbulon", ["anne", "zorbulon"]),
        ("anne-zorbulon", ["anne", "zorbulon"]),
        ("555-0199-7731", ["555", "0199", "7731"]),
        ("xyzzy_plugh", ["xyzzy", "plugh"]),
        ("4111 2222 3333 4444", ["4111", "2222", "3333", "4444"]),
        ("kim@zorb.org", ["kim", "zorb"]),
        ("https://zorb.org/plugh", ["zorb", "plugh"]),
        ("🦄", ["🦄"]),
    ],
)
def test_what_a_person_sees_as_one_thing_is_forgotten_whole(me, thing, traces):
    for _ in range(3):
        me.learn(f"Try {thing} today")
    assert all(on_disk(me, trace) for trace in traces)
    gone = me.forget(thing)
    assert gone.words and gone.phrases == [f"Try {thing} today"]
    assert not [trace for trace in traces if on_disk(me, trace)]
    assert {word.key for word in me.profile.words()} == {"try", "today"}


def test_forgetting_takes_the_compounds_of_a_word_and_spares_other_words(me):
    me.learn("Anne-Zorbulon and Zorbulon's dog are well-fed. I am well, don't ask Don")
    assert set(me.forget("zorbulon").words) == {"Anne-Zorbulon", "Zorbulon's"}
    assert (me.forget("well-fed").words, me.forget("Don").words) == (["fed"], ["Don"])


def test_the_commands_say_what_they_did(me, cli):
    def run(*arguments):
        return cli("profile", *arguments, "-p", me.profile.path)

    me.learn("Ask Zorba\nAsk Quenby")
    assert run("forget", "zorba", "xyzzy").out == (
        "Removed the word Zorba\nRemoved the phrase Ask Zorba\nFound no word or phrase with xyzzy\n"
    )
    assert [run("unlearn", "Ask Quenby").code for _ in range(2)] == [0, 1]


@pytest.mark.parametrize("never", ["I met", "Zorba met I", "I met Zorba today. Hello", "..."])
def test_what_was_never_learned_is_not_unlearned(me, never):
    me.learn("I met Zorba today.")
    before = counts(me)
    assert me.unlearn(never) is False and counts(me) == before


def test_an_unlearned_message_leaves_the_bytes_whatever_the_mode_is_now(me, babble):
    me.learn("I loathe Zorba and his zibble")
    me.learn(babble(100))
    me.profile.set_modes(known_words=True)
    assert me.unlearn("I loathe Zorba and his zibble")
    assert not any(on_disk(me, word) for word in ("loathe", "zorba", "zibble"))


@pytest.mark.parametrize("seed", range(4))
def test_learning_and_then_unlearning_leaves_the_same_counts(me, seed):
    chance = random.Random(seed)
    pieces = "I the rose Rose Anne-Marie pin password is 4921 xq7z 555-0199-7731 12 . ? : 🙂 NO \n".split(" ")
    for _ in range(25):
        kept, mistake = (" ".join(chance.choices(pieces, k=chance.randint(1, 8))) for _ in range(2))
        me.learn(kept)
        before = counts(me)
        me.learn(mistake)
        me.unlearn(mistake)
        assert counts(me) == before, mistake


def test_a_text_saved_in_parts_gives_the_same_counts(me, babble, monkeypatch):
    text = "".join(f"{line} xq7z\npassword:\nsun\n" for line in babble(30).splitlines())
    me.learn(text)
    whole = counts(me)
    me.profile.erase()
    monkeypatch.setattr(learning, "_WORDS_AT_ONCE", 3)
    me.learn(text)
    assert counts(me) == whole


def test_a_pile_of_marks_or_an_endless_run_leaves_the_words_around_it(me):
    me.learn("one a" + "\u0301\u0323" * 100_000 + " two " + "b," * 100_000 + " three")
    assert {"one", "two", "three"} <= {word.key for word in me.profile.words()}
