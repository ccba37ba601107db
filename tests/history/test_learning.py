import json
import random

import pytest

import rerank
import rerank_plugins.history
from rerank.testing import check_plugin

WITH_HISTORY = {"ngram": 1.0, "history": 1.0}


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    return rerank.load("en", profile=tmp_path_factory.mktemp("profile") / "me.db", strict=True)


@pytest.fixture
def me(shared):
    shared.profile.set_modes(private=False, known_words=False)
    shared.profile.erase()
    return shared


def words(predictor, *arguments, **choices):
    return [suggestion.word for suggestion in predictor.suggest(*arguments, **choices)]


def stored_bytes(predictor):
    return b"".join(file.read_bytes() for file in predictor.profile.path.parent.iterdir()).lower()


def test_conforms():
    check_plugin(rerank_plugins.history)


@pytest.mark.parametrize("lesson", ["{}", "{} came by.", "I met {} today"])
@pytest.mark.parametrize("name", ["Zorba", "Marisol", "Thandiwe", "Coen", "Sean", "Åsa", "O'Keeffe"])
def test_a_name_learned_once_is_offered_within_two_letters(me, lesson, name):
    me.learn(lesson.format(name))
    me.learn("Then we all went home and had a long and quiet evening. " * 20)
    for before in ("", "I would like to ", "Can you tell "):
        assert name in words(me, before + name[:2].lower())


def test_a_fresh_name_is_third_or_better_even_where_every_scorer_is_against_it(me):
    me.learn("I met Sean today")
    for before in ("I would like to ", "It was very ", "Wait a "):
        (sean,) = [each for each in me.suggest(before + "se", 3) if each.word == "Sean"]
        assert sean.score == pytest.approx(sum(sean.parts.values()))


def test_a_name_that_the_model_lacks_keeps_its_place(me):
    me.learn("I met Theodolinde. " + "They thought that this was the thing. " * 500)
    assert "Theodolinde" in words(me, "I think th")


def test_a_learned_name_is_on_the_keypad(me):
    me.learn("Zorba and O'Qxey")
    assert words(me, "I saw ", keys="96722")[0] == "Zorba"
    assert "Zorba" in words(me, "I saw z", keys="67")
    assert "Zorba" not in words(me, "I saw ", keys="9672", completions=False)
    assert "O'Qxey" in words(me, "I saw ", keys="617939")
    assert "O'Qxey" in words(me, "I saw ", keys="67939", completions=False)
    assert "Zorba" not in words(me, "I saw ", keys="916722")


@pytest.mark.parametrize("keys", ["36618", "3668"])
def test_the_apostrophe_stays_optional_on_the_keypad(me, keys):
    me.learn("I don't know")
    assert words(me, "I ", keys=keys, completions=False)[0] == "don't"


def test_the_persons_capitals_win_only_for_rare_words(me):
    me.learn("fyi")
    me.learn("We flew to The Hague, and i said HELLO")
    assert "fyi" in words(me, "just fy")
    assert words(me, "I went to th")[0] == "the"
    assert "I" in words(me, "and then i")
    assert "hello" in words(me, "she said hell")


def test_the_last_word_needs_no_full_stop(me):
    me.learn("I like quinoa")
    assert words(me, "I like q")[0] == "quinoa"


@pytest.mark.parametrize("lesson", ["becuase", "I left becuase of it", "Becuase I said so"])
def test_a_slip_stays_behind_the_word_that_was_meant(me, lesson):
    me.learn(lesson)
    for before in ("", "I left ", "the "):
        for typed in ("", "b", "be", "bec"):
            offered = [word.lower() for word in words(me, before + typed, 200)] + ["because", "becuase"]
            assert offered.index("because") < offered.index("becuase")


def test_a_word_used_twice_is_meant(me):
    me.learn("so kool")
    assert "kooll" not in words(me, "so koo")
    me.learn("so kooll\nso kooll")
    assert "kooll" in words(me, "so koo", 2)


def test_known_words_mode_never_offers_or_stores_a_slip(me):
    me.learn("we went thruogh it")
    me.allow("Zorba")
    me.profile.set_modes(known_words=True)
    me.learn("I left becuase of Zorba\n" * 3)
    assert b"becuase" not in stored_bytes(me)
    for text in ("I left becu", "becuase becu", "we went thruo", "we ", "we w"):
        assert not [word for word in words(me, text, 50) if "becuase" in word or "thruogh" in word]
    assert "Zorba" in words(me, "of Zo")


def test_forgetting_leaves_no_trace(me, cli, babble):
    for seed in range(30):
        me.learn(babble(30, seed) + f"I saw teh cat {seed}\nteh's dog\nPIN xq7plum, then go")
    assert "teh" in words(me, "I saw te")
    me.forget("Teh")
    me.forget("xq7plum")
    assert not [word for word in words(me, "I saw ", 50) + words(me, "I saw te", 50) if "teh" in word.split()]
    exported = cli("profile", "export", "-p", me.profile.path).out
    assert "cat" in exported
    for gone in ("teh", "plum"):
        assert gone not in exported
        assert gone.encode() not in stored_bytes(me)


def test_forgetting_a_phrase_keeps_its_words(me):
    me.learn("please open the zibble")
    me.forget("open the zibble")
    assert all(suggestion.kind != "phrase" for suggestion in me.suggest("please o"))
    assert "zibble" in words(me, "the zi")


def test_private_mode_stores_nothing(me):
    me.profile.set_modes(private=True)
    me.learn("my friend is xqplum")
    me.suggest("xq7plum and xq")
    assert b"plum" not in stored_bytes(me)
    me.profile.set_modes(private=False)
    me.learn("my friend is xqplum")
    assert b"xqplum" in stored_bytes(me)


def test_a_whole_phrase_is_offered(me):
    me.learn("please open the window")
    assert "please open the window " in [
        suggestion.apply("please o") for suggestion in me.suggest("please o")
    ]
    assert "open the window" in words(me, "Please ", keys="67")
    assert "Please open the window" not in words(me, "p")
    me.learn("Please open the window.")
    assert "Please open the window" in words(me, "p")


def test_a_shortcut_is_offered_and_never_applied_unasked(me):
    me.profile.set_shortcut("at", "any time")
    first, *others = me.suggest("Come at")
    assert (first.kind, first.apply("Come at")) == ("shortcut", "Come any time ")
    assert "at" in [suggestion.word for suggestion in others]
    assert "any time" not in words(me, "Come at ") + words(me, "Come a") + words(me, "Come bat")
    me.profile.set_shortcut("em", "kim@example.org")
    assert [words(me, text)[0] for text in ("at", "em")] == ["Any time", "kim@example.org"]
    me.profile.set_shortcut("at", None)
    assert "any time" not in words(me, "Come at")


@pytest.mark.parametrize(
    ("lesson", "text", "expected"),
    [
        ("Ring 07700900123 now", "My number is 07", "My number is 07700900123 "),
        ("Write to kim@example.org.", "Use (kim@", "Use (kim@example.org "),
        ("We live at SW1A now", "It is SW1", "It is SW1A "),
        ("love you 👩‍👩‍👧", "I love you ", "I love you 👩‍👩‍👧 "),
    ],
)
def test_numbers_codes_and_emoji_are_learned(me, lesson, text, expected):
    for _ in range(3):
        me.learn(lesson)
    assert expected in [suggestion.apply(text) for suggestion in me.suggest(text)]


def test_the_newer_of_two_equal_words_comes_first(me):
    for newer, older in (("qwibble", "qwabbet"), ("qwabbet", "qwibble")):
        me.learn(f"{older}\n{newer}")
        assert words(me, "a qw")[:2] == [newer, older]


def test_filter_block_and_allow(me):
    me.learn("oh damn that shit\nwell damn it all")
    assert not {"damn", "damn it all"} & {*words(me, "oh dam", 50), *words(me, "well d", 50)}
    me.allow("damn")
    assert {"damn", "damn it all"} <= set(words(me, "well d"))
    assert not [word for word in words(me, "oh d", 50) + words(me, "that shi", 50) if "shit" in word.split()]
    me.block("All")
    assert not [word for word in words(me, "well d", 50) + words(me, "it al", 50) if "all" in word.split()]
    me.allow("all")
    assert "all" in words(me, "it al")


def test_words_of_the_text_count_without_a_profile(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    predictor = rerank.load("en", scorers=WITH_HISTORY, strict=True)
    assert "Zorba" in words(predictor, "I met Zorba today. Then Zo")
    assert "Zorba" not in words(predictor, "Then Zo", 50)
    predictor.learn("Zorba")
    assert "Zorba" in words(predictor, "Then Zo")
    assert not list(tmp_path.iterdir())


def test_leaving_history_out_leaves_only_the_blocks(me):
    me.learn("a cup of zibble")
    me.block("tea")
    offered = words(rerank.load("en", profile=me.profile.path, scorers={"ngram": 1}), "a cup of ", 20)
    assert "coffee" in offered
    assert not {"tea", "zibble"} & set(offered)


def test_answers_depend_on_the_profile_and_not_on_how_it_came_about(tiny, babble, tmp_path):
    live, chance = rerank.load(tiny, profile=tmp_path / "me.db", strict=True), random.Random(0)
    queries = [{"text": f"{before} {typed}"} for before in "ab" for typed in ("", "a", "b", "ab", "ca", "dd")]
    queries += [{"text": "a ", "keys": keys} for keys in ("2", "22", "23")]
    for seed in range(40):
        lesson = [chance.choice([word, word.title()]) for word in babble(3, seed).split(" ")]
        live.learn(" ".join(lesson))
        if seed % 15 == 0:
            live.forget(lesson[0])
        for query in chance.sample(queries, 6):
            live.suggest(**query)
        if seed % 4 == 3:
            fresh = rerank.load(tiny, profile=tmp_path / "me.db", strict=True)
            answers = [live.suggest(**query) for query in queries]
            assert answers == [fresh.suggest(**query) for query in queries]


def test_evaluate_can_learn_as_it_goes(cli, tiny, tmp_path):
    (tmp_path / "text").write_text("Zorba likes quinoa\n" * 5)
    command = (
        "evaluate",
        tmp_path / "text",
        "-m",
        tiny,
        "--scorer",
        "ngram",
        "--scorer",
        "history",
        "--json",
    )
    assert json.loads(cli(*command).out)["keys"] == 5 * 19
    assert json.loads(cli(*command, "--learn").out)["keys"] <= 19 + 4 * 6


@pytest.mark.parametrize(
    ("name", "as_a_word"), [("Rose", "the sun "), ("Rose", "a red "), ("Mark", "a question "), ("Will", "I ")]
)
def test_a_name_that_is_also_a_word_has_its_capital_where_the_person_uses_it(me, name, as_a_word):
    me.learn(f"Please ring {name}.\n" * 5)
    typed = name[:2].lower()
    assert words(me, f"Please ring {typed}")[0] == words(me, f"I must ring {typed}")[0] == name
    assert name.lower() in words(me, as_a_word + typed)
    me.learn(f"{as_a_word}{name.lower()}\n" * 9)
    assert words(me, f"Please ring {typed}")[0] == name
    assert name.lower() in words(me, as_a_word + typed)


@pytest.mark.parametrize("name", ["Anne-Marie", "Jean-Luc", "Stoke-on-Trent"])
def test_a_hyphenated_name_is_one_word(me, name):
    me.learn(f"We like {name}.")
    assert words(me, f"I saw {name[:2]}")[0] == name
    assert f"I saw {name} " in [each.apply(f"I saw {name[:-2]}") for each in me.suggest(f"I saw {name[:-2]}")]
    assert name in words(me, "I saw ", keys=me.layout.keys_for(name.lower().replace("-", "")))


def test_an_allowed_word_is_offered_as_written_and_a_name_has_a_possessive(me):
    me.allow("Quenby")
    assert words(me, "I saw quenb")[0] == "Quenby"
    me.learn("Ask Zorba and Don")
    assert [words(me, text)[0] for text in ("Quenby'", "at zorba’", "Don'")] == [
        "Quenby's",
        "Zorba’s",
        "Don't",
    ]


@pytest.mark.parametrize("text", ["I ", "I need ", "inbnp", "intbnp", "bathr"])
def test_a_sentence_is_found_by_its_start_its_initials_or_a_rare_word(me, text):
    me.learn("I need the bathroom now please.\n" * 5)
    assert "I need the bathroom now please " in [each.apply(text) for each in me.suggest(text)]


def test_a_sentence_does_not_come_for_a_common_word_or_inside_another(me):
    me.learn("I need the bathroom now please.\n" * 5)
    for text in ("plea", "Where is my bathr"):
        assert all(each.kind != "phrase" for each in me.suggest(text))


def test_a_question_keeps_its_mark(me):
    me.learn("Are you in pain?")
    assert "you in pain?" in words(me, "Are y") and "Are you in pain?" in words(me, "ayip")


def test_a_shortcut_is_on_the_keypad_behind_the_word_that_its_keys_spell(me):
    me.profile.set_shortcut("tyvm", "thank you very much")
    me.profile.set_shortcut("at", "any time")
    assert "thank you very much" in words(me, "Oh ", keys="8986")
    assert "thank you very much" not in words(me, "Oh ", keys="898")
    first, *others = words(me, "Look ", keys="28")
    assert first == "at" and "any time" in others


@pytest.mark.parametrize("model", ["sv", "ta"])
def test_words_and_phrases_stay_with_their_language_and_names_cross(me, model, cli):
    me.learn("Oh I see.\nPlease ask Zorba.\nI am here.\n" * 5)
    other, fresh = rerank.load(model, profile=me.profile.path), rerank.load(model)
    assert words(other, "") == words(fresh, "")
    assert [word.spelling for word in other.profile.words()] == ["Zorba"]
    assert "Zorba" in words(other, "Zo")
    other.learn("hej då")
    assert not me.profile.word("hej")
    assert {"hej", "ask"} <= set(
        json.loads(cli("profile", "list", "--json", "-p", me.profile.path).out)["words"]
    )
    assert me.forget("hej") == (["hej"], ["hej då"])
