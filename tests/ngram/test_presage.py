import ctypes.util
import math
import runpy
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import rerank
from rerank.ngram.presage import read_presage
from rerank.text.language import language_for


@pytest.fixture
def exported(cli, trained, sample, babble, tmp_path):
    model = trained(sample + babble(300) + "Oh damn it.\n")
    assert cli("export", model, "--format", "presage", "-o", tmp_path / "ours").code == 0
    return model, tmp_path / "ours"


def tables(path):
    columns = ("word", "word_1, word", "word_2, word_1, word")
    with closing(sqlite3.connect(path)) as connection:
        queries = (f"SELECT {names}, count FROM _{order}_gram" for order, names in enumerate(columns, 1))
        return {row[:-1]: row[-1] for query in queries for row in connection.execute(query)}


def test_an_export_keeps_presages_rules(exported):
    counts = tables(exported[1])
    assert {("don’t",), ("london",), ("cup", "of", "tea")} <= counts.keys()
    assert ("damn",) not in counts
    for ngram, count in counts.items():
        assert all(word.islower() and "'" not in word and "<" not in word for word in ngram)
        assert 0 < count <= (counts[ngram[:-1]] if ngram[:-1] else 2**31)


def test_convassist_finds_contractions_with_its_own_apostrophe(cli, exported, tmp_path):
    assert cli("export", exported[0], "-o", tmp_path / "ascii.db", "--apostrophe", "ascii").code == 0
    counts = tables(tmp_path / "ascii.db")
    assert ("we", "don't", "know") in counts
    assert counts == {
        tuple(word.replace("’", "'") for word in ngram): count for ngram, count in tables(exported[1]).items()
    }


def test_ratios_of_counts_are_the_models_probabilities(exported):
    counts = tables(exported[1])
    best = rerank.load(exported[0], scorers={"ngram": 1}).suggest("zzz cup of ")[0]
    assert counts["cup", "of", best.word] / counts["cup", "of"] == pytest.approx(
        math.exp(best.score), rel=1e-3
    )


@pytest.mark.skipif(not ctypes.util.find_library("presage"), reason="needs libpresage")
def test_real_presage_predicts_from_an_export(exported, tmp_path):
    presage = runpy.run_path(Path(__file__).parents[2] / "benchmarks/peers.py")["Presage"](
        5, tmp_path, exported[1]
    )
    assert presage.timed("I would like a cup of ")[0][0] == "tea"
    assert presage.timed("We don’t ")[0][0] == "know"


@pytest.fixture
def learned(tmp_path):
    """As Presage leaves it, with stray rows and a word in a Windows code page."""
    with closing(sqlite3.connect(tmp_path / "lm.db")) as connection:
        connection.executescript("""
            CREATE TABLE _1_gram (word TEXT, count INTEGER, UNIQUE(word));
            CREATE TABLE _2_gram (word_1 TEXT, word TEXT, count INTEGER, UNIQUE(word_1, word));
            CREATE TABLE _3_gram (word_2 TEXT, word_1 TEXT, word TEXT, count INTEGER);
            INSERT INTO _1_gram VALUES ('i', 9), ('can’t', 4), ('zumba', 2), ('ski', 3), ('', 7), ('--', 1),
                (NULL, 1), ('odd', 'x'), (CAST(x'636166e9' AS TEXT), 1);
            INSERT INTO _2_gram VALUES ('i', 'can’t', 4), ('can’t', 'zumba', 2), ('can’t', 'ski', 2), ('', 'i', 5);
            INSERT INTO _3_gram VALUES ('i', 'can’t', 'zumba', 2), ('no', 'such', 'words', 1);
        """)
    return tmp_path / "lm.db"


def test_learned_ngrams_come_into_a_profile(cli, tiny, learned, tmp_path):
    before = learned.read_bytes()
    assert cli("profile", "import", learned, "-p", tmp_path / "me.db", "-m", tiny).code == 0
    predictor = rerank.load(tiny, profile=tmp_path / "me.db")
    counts = {word.key: word.uses for word in predictor.profile.words()}
    assert counts == {"i": 9, "can't": 4, "zumba": 2, "ski": 3, "café": 1}
    assert predictor.suggest("I can't ")[0].word == "zumba"
    assert learned.read_bytes() == before


def test_contractions_get_back_the_apostrophes_that_convassist_dropped(cli, tiny, learned, tmp_path):
    with closing(sqlite3.connect(learned)) as connection:
        connection.executescript("""
            INSERT INTO _1_gram VALUES ('dont', 3), ('don''t', 2), ('Cant', 1), ('im', 1), ('were', 6), ('ill', 1);
            INSERT INTO _2_gram VALUES ('i', 'dont', 3), ('dont', 'ski', 3);
        """)
    assert cli("profile", "import", learned, "-p", tmp_path / "me.db", "-m", tiny).code == 0
    counts = {word.key: word.uses for word in rerank.load(tiny, profile=tmp_path / "me.db").profile.words()}
    assert counts.items() >= {"don't": 5, "can't": 5, "i'm": 1, "were": 6, "ill": 1}.items()
    assert not counts.keys() & {"dont", "cant", "im"}
    assert read_presage(learned, language_for("en"))[1]["don't", "ski"] == 3
    assert read_presage(learned, language_for("de"))[0]["im",] == 1


def test_a_database_becomes_a_model_whose_probabilities_sum_to_one(cli, learned, tmp_path):
    assert cli("import", learned, "-o", tmp_path / "model").code == 0
    predictor = rerank.load(tmp_path / "model", scorers={"ngram": 1})
    assert [predictor.suggest(text)[0].word for text in ("so ", "I can't ")] == ["I", "zumba"]
    for text in ("so ", "I ", "I can't "):
        assert 0.949 < sum(math.exp(suggestion.score) for suggestion in predictor.suggest(text, 99)) <= 1


def test_refusals(refusal, tiny, learned, tmp_path):
    assert "learned words" in refusal("export", tiny, "-o", learned)
    assert "-o" in refusal("export", tiny, "--format", "presage")
    assert "ascii" in refusal("export", tiny, "-o", tmp_path / "new.db", "--apostrophe", "round")
    assert "Presage" in refusal("export", tiny, "--apostrophe", "ascii")
    assert "Cannot write" in refusal("export", tiny, "-o", tmp_path / "no" / "such.db")
    assert "SQLite" in refusal(
        "import", tiny / "vocabulary.txt", "--format", "presage", "-o", tmp_path / "model"
    )
