"""Training from word lists, and what the shipped Swedish and Tamil models accept."""

import json

import pytest

import rerank


def flagged(predictor, text):
    return [found.word for found in predictor.check(text, k=0)]


def test_lists_add_words_and_an_unchecked_one_is_weeded(trained, tmp_path):
    (tmp_path / "checked").write_text("letter\nlester\nReykjavik\n", "utf-16")
    (tmp_path / "scraped").write_text(
        "word\tcount\r\nletter\t90,000\r\n\r\nleter\t1\r\nlester\t1\r\nquokka\t1\r\n"
    )
    options = {"dictionaries": str(tmp_path / "checked"), "lexicons": [str(tmp_path / "scraped")]}
    predictor = rerank.load(
        trained("the letter " * 3000 + "lettter", scorers={"ngram": 1, "spelling": options})
    )
    assert flagged(predictor, "the leter lettter lester quokka") == ["leter", "lettter"]
    assert [predictor.correct(word)[0].word for word in ("quoka", "reykjavk", "lettter")] == [
        "quokka",
        "Reykjavik",
        "letter",
    ]


def test_counts_as_a_spreadsheet_writes_them(tmp_path):
    (tmp_path / "list").write_text("one\t9 000\t1\ntwo 1.200\nthree\t2.5\nTotal\t10202.5\n")
    counts = dict(rerank.read_word_list(tmp_path / "list"))
    assert counts == {"one": 9000, "two": 1200, "three": 2.5}


def test_pairs_teach_a_persons_own_slips(trained, tmp_path):
    stems = ["ba", "ca", "ra", "sa"]
    (tmp_path / "pairs").write_text("".join(f"{stem}zz\t{stem}ng\n" for stem in stems))
    text, pairs = "hang haze haze", [str(tmp_path / "pairs")]
    models = [
        trained(text, scorers={"ngram": 1, "spelling": o})
        for o in ({"pairs": pairs}, {"pairs": pairs, "except_pairs": pairs})
    ]
    assert [rerank.load(model).correct("hazz")[0].word for model in models] == ["hang", "haze"]


@pytest.mark.parametrize(
    ("option", "message"), [("pairs", "line 1: not a pair"), ("lexicons", "has no words")]
)
def test_a_bad_list_is_refused(trained, tmp_path, option, message):
    (tmp_path / "list").write_text("123\n")
    with pytest.raises(rerank.RerankError, match=message):
        trained("a b", scorers={"ngram": 1, "spelling": {option: [str(tmp_path / "list")]}})


def test_swedish_compounds_and_inflections():
    swedish = rerank.load("sv", scorers={"ngram": 1, "spelling": 1}, strict=True)
    assert flagged(swedish, "sjukhusbibliotekets fönsterputsare och regeringskaffet") == []
    found = swedish.check("Jag kommer tillbacka till mina slektingar")
    assert [each.suggestions[0].word for each in found] == ["tillbaka", "släktingar"]


def test_the_tamil_model_s_size():
    assert sum(file.stat().st_size for file in rerank.find_model("ta").iterdir()) <= 10e6


def test_tamil():
    tamil = rerank.load("ta", strict=True)
    assert flagged(tamil, "கணினிகளிலிருந்தும் தொலைக்காட்சிப்பெட்டிகளுக்கும்") == []
    found = tamil.check("அவன் பள்ளிக்கூடம் சென்ரான். தமிள்நாடு")
    assert [each.suggestions[0].word for each in found] == ["சென்றான்", "தமிழ்நாடு"]


def test_the_check_command(cli, refusal, tiny, tmp_path):
    letter = tmp_path / "letter.txt"
    letter.write_text("Good morning!\r\n\r\nThe café is opne, xqzwvxqzwv.\r\n", "utf-16")
    plain = cli("check", letter, "--model", tiny, "-k", 1)
    assert (plain.code, plain.out) == (0, f"{letter}:3:13: opne -> open\n{letter}:3:19: xqzwvxqzwv\n")
    strict = cli("check", letter, "--model", tiny, "-k", 1, "--json", "--fail")
    first = {"file": str(letter), "line": 3, "column": 13, "word": "opne", "suggestions": ["open"]}
    assert (strict.code, json.loads(strict.out)[0]) == (3, first)
    assert "Cannot read" in refusal("check", tmp_path / "missing", "--model", tiny)


def test_the_edited_texts_rare_words_join_the_lexicon_but_not_its_slips(trained):
    book = "they separate " * 400 + "quick dog " * 2 + "seperate separated thy quokka Zanzibar"
    model = trained(
        {"book": book, "chat": "they wombat"},
        source={"chat": {"unedited": True}},
        words={"min_count": 2},
        scorers={"ngram": 1, "spelling": {"rare_words": True}},
    )
    assert flagged(rerank.load(model), "seperate separated thy quokka wombat") == ["seperate", "wombat"]


@pytest.mark.parametrize("line", ["zorblat,12", "zorblat;12", "zorblat 12", "word,count\nzorblat,12"])
def test_a_dictionary_is_read_as_a_profile_reads_a_list(trained, tmp_path, line):
    (tmp_path / "list").write_text(line)
    model = trained("the cat", scorers={"ngram": 1, "spelling": {"dictionaries": [str(tmp_path / "list")]}})
    assert flagged(rerank.load(model), "the zorblat zorblatt") == ["zorblatt"]
