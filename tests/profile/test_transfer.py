import json
import os

import pytest

import rerank
from rerank.profile.importing import import_files
from rerank.profile.senders import WhoseMessagesError
from rerank.profile.summary import FileSummary
from rerank.text.source import Upload


@pytest.fixture
def run(cli, tiny, tmp_path):
    def command(*arguments, profile="me.db"):
        return cli("profile", *arguments, "-p", tmp_path / profile, "-m", tiny)

    return command


def listed(run, **choices):
    return json.loads(run("list", "--json", **choices).out)


def test_an_export_restores_the_same_suggestions(run, tiny, tmp_path, babble):
    (tmp_path / "diary.txt").write_text(babble(200) + "I met Zorba 🙂\n", "utf-8")
    for command in (
        ("import", tmp_path / "diary.txt"),
        ("block", "tea"),
        ("allow", "damn"),
        ("shortcut", "a", "=1"),
    ):
        assert run(*command).code == 0
    run("export", "-o", tmp_path / "backup.json.gz")
    run("import", tmp_path / "backup.json.gz", profile="new.db")
    assert os.name != "posix" or (tmp_path / "backup.json.gz").stat().st_mode & 0o077 == 0
    assert listed(run) == listed(run, profile="new.db")
    old, new = (rerank.load(tiny, profile=tmp_path / name) for name in ("me.db", "new.db"))
    for text in ("I m", "a", "a b", "b ", "a cup of "):
        assert old.suggest(text) == new.suggest(text)


@pytest.mark.parametrize("around", ["{}", "```json\n{}\n```\n", "// my words\n{}"])
def test_an_export_is_known_when_sorted_or_pasted(around, run, tmp_path):
    (tmp_path / "diary.txt").write_text("{I met Zorba}\n")
    for command in (
        ("import", tmp_path / "diary.txt"),
        ("block", "tea"),
        ("export", "-o", tmp_path / "a.json"),
    ):
        assert run(*command).code == 0
    resaved = json.dumps(json.loads((tmp_path / "a.json").read_text()), sort_keys=True, indent=2)
    (tmp_path / "b.json").write_text(around.format(resaved))
    run("import", tmp_path / "b.json", profile="new.db")
    assert listed(run, profile="new.db") == listed(run)
    assert "Zorba" in listed(run)["words"]


@pytest.mark.parametrize(
    "content",
    [
        b"Zorba\t1200\nfianc\xc3\xa9e\nYes, please\n",
        'My list\n\ncount,note,word\n1200.0,x,Zorba\n,,fiancée\n1,"a\nb","Yes, please"'.encode(),
        "Word;Count\r\nZorba;1 200\r\n;\r\nfiancée;\r\nYes, please;1\r\n".encode("utf-16"),
        '\ufeffword,count\n"Zorba","1,200"\n\n fiance\u0301e \n"Yes, please",1'.encode(),
        'word,count\nZorba,1200\nfiancée,1\n"Yes, please",1\nTotal,1202\n'.encode(),
    ],
)
def test_a_word_list_is_read_as_people_save_it(run, tmp_path, content):
    (tmp_path / "list").write_bytes(content)
    run("import", "--words", tmp_path / "list")
    assert listed(run)["words"] == {"Zorba": 1200, "fiancée": 1, "Yes": 1, "please": 1}


def test_a_count_that_is_no_number_is_named(run, tmp_path):
    (tmp_path / "list").write_text("word,count\nZorba,2\nQuentin,n/a\n")
    assert "line 3: the count is not a number" in run("import", "--words", tmp_path / "list").err


def test_listed_words_are_known_words(run, tiny, tmp_path):
    (tmp_path / "list").write_text("Zorba\n")
    assert "Known-words mode is on" in run("mode", "--known-words").out
    run("import", "--words", tmp_path / "list")
    predictor = rerank.load(tiny, profile=tmp_path / "me.db")
    predictor.learn("Zorba Zoltan")
    assert [(word.spelling, word.uses) for word in predictor.profile.words()] == [("Zorba", 2)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"rerank_profile": 1, "words": [["a"', "damaged export"),
        (b'{"rerank_profile": 3}', "Upgrade"),
        (b"\0\1\2\3" * 99, "text"),
        (b"SQLite format 3\0" + b"x" * 999, "Cannot read"),
    ],
)
def test_one_bad_file_stops_the_whole_import(run, tmp_path, content, cause):
    (tmp_path / "good").write_text("Zorba")
    (tmp_path / "bad").write_bytes(content)
    result = run("import", tmp_path / "good", tmp_path / "bad")
    assert (result.code, len(result.err.splitlines())) == (1, 1) and cause in result.err
    assert not (tmp_path / "me.db").exists()


def test_erasing_asks_first_and_wipes_the_bytes(run, tmp_path):
    (tmp_path / "text").write_text("I met Zorba")
    run("import", tmp_path / "text")
    run("mode", "--private")
    assert "Private mode is on" in run("import", tmp_path / "text").err
    assert "--yes" in run("erase").err
    assert "itself" in run("export", "-o", tmp_path / "me.db").err
    assert "       1  Zorba\n" in run("list").out
    run("erase", "--yes")
    assert (listed(run)["words"], listed(run)["private"]) == ({}, True)
    assert not any(b"orba" in file.read_bytes() for file in tmp_path.glob("me.db*"))


def test_a_mistyped_path_is_not_an_empty_profile(run):
    assert "no readable profile" in run("list").err


CHAT = "31/01/2025, 19:05 - Åsa Ek: Ask Zorba\nsoon\n31/01/2025, 19:06 - Bo: Ask Quenby\n"


def test_a_chat_needs_to_be_told_whose_messages_to_take(run, tmp_path):
    (chat := tmp_path / "chat").write_text(CHAT, "utf-8")
    for flags in ((), ("--me", "Cy"), ("--words",)):
        assert "Åsa Ek (1), Bo (1)" in (error := run("import", chat, *flags).err) and "--me" in error
    assert not (tmp_path / "me.db").exists()
    assert run("import", chat, "--me", "åsa ek").out == (
        f"{chat} (WhatsApp chat): 1 message, 3 words, 0 shortcuts. Left out 1 message from others.\n"
        "Learned 3 distinct words.\n"
    )
    assert set(listed(run)["words"]) == {"ask", "Zorba", "soon"}


def test_an_upload_gives_its_summary_or_its_senders_as_data(tiny):
    profile = rerank.load(tiny).profile
    mails = [
        Upload(name, f"From: =?utf-8?q?{name}=C3=A9?= <{name}@example.org>\nTo: x\n\nHello".encode())
        for name in "ab"
    ]
    with pytest.raises(WhoseMessagesError) as asked:
        import_files(profile, mails)
    assert asked.value.senders == {"aé <a@example.org>": 1, "bé <b@example.org>": 1}
    assert import_files(profile, mails, me="B@example.org").files == [
        FileSummary("a", "e-mail", left_out=1),
        FileSummary("b", "e-mail", messages=1, words=1),
    ]


@pytest.mark.parametrize("flags", [(), ("--words",)])
@pytest.mark.parametrize(
    "text",
    [
        "# Gboard Dictionary version:2\n# Gboard Dictionary format:shortcut\tword\tlanguage_tag\tpos_tag\n"
        "\tZorba\ten-GB\t\nTY\tthank you\ten-GB\t\n",
        "Genväg;Fras\n;Zorba\nty;thank you\n",
    ],
)
def test_shortcuts_are_imported_as_shortcuts(run, tmp_path, text, flags):
    (tmp_path / "list").write_text(text, "utf-8")
    assert "1 word, 1 shortcut." in run("import", tmp_path / "list", *flags).out
    assert (listed(run)["words"], listed(run)["shortcuts"]) == ({"Zorba": 1}, {"ty": "thank you"})


def test_a_board_gives_words_and_phrases(run, tmp_path):
    board = {"format": "open-board-0.1", "buttons": [{"label": "Zorba", "vocalization": "Ring my brother"}]}
    (tmp_path / "board").write_text(json.dumps(board))
    run("import", tmp_path / "board")
    assert "Zorba" in listed(run)["words"] and '"Ring my brother"' in run("export").out


def test_an_export_is_normalised(run, tmp_path):
    words = [["zoe\u0308", "Zoe\u0308", 1, 1, 1, 0], ["bo", "B\x1b[31mo\x07\x9b", 1, 1, 2, 0]]
    (tmp_path / "a").write_text(json.dumps({"rerank_profile": 1, "words": words}))
    run("import", tmp_path / "a")
    run("forget", "Zoë")
    assert listed(run)["words"] == {"Bo": 1}


def test_control_characters_are_listed_as_escapes(run):
    run("block", "a\x1b]0;b")
    assert "\x1b" not in run("list").out
