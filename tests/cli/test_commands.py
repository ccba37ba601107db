import gzip
import json
import os
import subprocess
import sys

import pytest

import rerank
from rerank.cli.typing_pad import BACKSPACE, NEXT, TypingPad
from rerank.pipeline import discovery


def test_suggest_prints_words_json_or_an_explanation(cli, tiny):
    asked = ("suggest", "a cup of te", "--model", tiny)
    assert cli(*asked).out == "tea\n"
    (found,) = json.loads(cli(*asked, "--json").out)
    assert (found["word"], found["kind"], found["start"], found["end"]) == ("tea", "completion", 9, 11)
    assert cli(*asked, "--explain").out.split() == [
        "word",
        "score",
        "ngram",
        "tea",
        *[f"{found['score']:.3f}"] * 2,
    ]
    assert cli("suggest", "They have ", "-m", tiny, "--keys", "4663", "-k", 1).out == "gone\n"


def test_a_scorer_can_be_added_to_the_models_own(cli, tiny):
    (found,) = json.loads(cli("suggest", "a cup of te", "-m", tiny, "--add-scorer", "history", "--json").out)
    assert list(found["parts"]) == ["ngram", "history"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["suggest", "", "--keys", "4a"], "'a' is not a letter key"),
        (["suggest", "", "--model", "nowhere"], "Known: de, en"),
        (["suggest", "", "--scorer", "ngram=much"], "NAME=0.5"),
        (["suggest", "", "-k", "-1"], "0 or more"),
        (["evaluate", "nowhere.txt"], "nowhere.txt"),
        (["train", "nowhere.txt", "-o", "m"], "nowhere.txt"),
        (["train", "-o", "m"], "--recipe"),
        (["train", "x", "-o", "m", "--order", "6"], "order"),
        (["train", "x", "-o", "m", "--language", "Swedish"], "language code"),
        (["export", "--format", "pdf"], "Known: arpa"),
        (["type"], "terminal"),
    ],
    ids=str,
)
def test_a_mistake_gets_one_line(arguments, message, refusal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert message in refusal(*arguments)
    assert not list(tmp_path.iterdir())


def test_train_from_a_pipe_announces_its_guess(tmp_path):
    command = [sys.executable, "-m", "rerank", "train", "-", "-o", tmp_path, "--language", "sv"]
    result = subprocess.run(
        command, input=gzip.compress("ett hål".encode("cp1252")), capture_output=True, check=True
    )
    assert result.stderr.decode().startswith("warning: standard input is not UTF-8: reading it as cp1252.")
    assert rerank.load(tmp_path).suggest("ett ")[0].word == "hål"


def test_a_recipe_finds_files_beside_it_and_under_data(cli, refusal, tmp_path, monkeypatch):
    monkeypatch.delenv("RERANK_DATA", raising=False)
    (tmp_path / "data").mkdir()
    (tmp_path / "data/a.txt").write_text("apples grow")
    (tmp_path / "b.txt").write_text("bananas grow")
    (tmp_path / "keys.toml").write_text('1 = "abns"')
    recipe = tmp_path / "recipe.toml"
    recipe.write_text(
        'layout = "keys.toml"\n[sources.fruit]\nfiles = ["$DATA/a.txt", "b.txt"]\n[ngram]\norder = 3'
    )
    asked = ("train", "--recipe", recipe, "-o", tmp_path / "m")
    assert "RERANK_DATA" in refusal(*asked)
    assert cli(*asked, "--data", tmp_path / "data", "--order", 2).code == 0
    assert json.loads(cli("info", tmp_path / "m", "--json").out)["ngrams"] == [6, 5]
    assert cli("suggest", "", "--keys", "11", "-m", tmp_path / "m").out == "Bananas\n"
    recipe.write_text(recipe.read_text().replace("order", "ordr"))
    assert "`ordr`" in refusal(*asked)


def test_evaluate_reports_every_figure(cli, tiny, tmp_path):
    (tmp_path / "t.txt").write_text("I would like\n")
    found = json.loads(cli("evaluate", tmp_path / "t.txt", "-m", tiny, "--json").out)
    assert (found["ksr"], found["nwp"], found["kspc"], found["da"]) == pytest.approx(
        (100 * 10 / 13, 100, 1, 100)
    )
    assert "KSR      76.92%" in cli("evaluate", tmp_path / "t.txt", "-m", tiny).out


def test_plugins_info_and_version(cli):
    assert {"ngram", "offensive", "en"} <= {row["name"] for row in json.loads(cli("plugins", "--json").out)}
    assert "ngram.safetensors" in cli("info").out
    assert "compiled kernels" in cli("--version").out


def test_a_plugin_adds_a_command(cli, plugin, monkeypatch):
    def greet(name: str):
        print("Hello", name)

    point = type(
        "Point",
        (),
        {"name": "g", "value": "g", "module": "g", "load": lambda: plugin(command={"greet": greet})},
    )
    monkeypatch.setattr(discovery, "entry_points", lambda group: [point])
    assert cli("greet", "Ada").out == "Hello Ada\n"


@pytest.mark.parametrize(
    ("keypad", "keys", "text"),
    [
        (False, "I w1\t!", "I would like!"),
        (False, [*"I wx", BACKSPACE, "\t", *"go #12"], "I would go #12"),
        (True, "8439042830", "They have "),
        (True, [*"84390428304663", NEXT, NEXT, NEXT, NEXT, "."], "They have gone."),
    ],
)
def test_keys_in_the_live_demo(tiny, keypad, keys, text):
    pad = TypingPad(rerank.load(tiny), 5, keypad)
    for key in keys:
        pad.press(key)
    assert pad.text == text


def test_the_live_demo_runs_in_a_terminal(tiny):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "rerank", "type", "-m", tiny]
    with subprocess.Popen(command, stdin=theirs, stdout=subprocess.PIPE) as process:
        os.write(ours, b"I w\t\t!\x1b\n")
        assert process.communicate(timeout=60)[0].split() == [b"I", b"would", b"like!"]
    os.close(ours)
    os.close(theirs)
