import io
import json
import re
import shutil

import pytest

from rerank.errors import RerankError
from rerank.server import page_files
from rerank.server.models import Models
from rerank.server.operations import perform


def first_word(models, text, **fields):
    return perform(models, "suggest", {"text": text, **fields})["suggestions"][0]["word"]


@pytest.fixture(params=["in memory", "in a file"])
def ask(request, holding, tmp_path):
    models = holding("en", "de", profile=tmp_path / "me.db" if request.param == "in a file" else None)
    return lambda model, operation, **fields: perform(models, operation, {"model": model, **fields})


def test_the_first_model_answers_unless_another_is_named(holding):
    models = holding("de", "en")
    assert first_word(models, "eine ") == first_word(models, "eine ", model="de") == "Tasse"
    assert first_word(models, "a cup of ", model="en") == "tea"
    info = perform(models, "info", {"model": "en"})
    assert (info["language"], info["layout"]["7"]) == ("en", "pqrs")
    assert [(each["name"], each["layout"]["7"]) for each in info["models"]] == [
        ("de", "pqrsß"),
        ("en", "pqrs"),
    ]


def test_a_folder_goes_by_its_last_part_if_no_other_does(holding):
    en, de, fr = holding("en", "de", "fr").predictors.values()
    models = Models({"a/care": en, "b/care": de, "b/chat": fr})
    assert [models.chosen(name) for name in ("b/care", "chat")] == [de, fr]
    for name in ("care", "en"):  # `en` is installed, but is not held.
        with pytest.raises(RerankError, match="It holds: a/care, b/care, b/chat"):
            models.chosen(name)


def test_private_mode_and_blocks_hold_for_every_model(ask):
    ask("en", "set_modes", private=True)
    ask("de", "learn", text="Geheimnis")
    ask("en", "block", word="Tasse")
    assert ask("de", "info")["private"] and ask("de", "words")["words"] == {}
    assert "Tasse" not in str(ask("de", "suggest", text="eine "))


def test_words_keep_their_language_and_are_removed_from_all(ask):
    def offered(model, text):
        return [each["word"] for each in ask(model, "suggest", text=text)["suggestions"]]

    ask("de", "learn", text="Ich schlummere gern.")
    ask("en", "learn", text="Please ask Zorba.")
    assert "schlummere" in offered("de", "Ich schlu") and "schlummere" not in offered("en", "I schlu")
    assert "Zorba" in offered("de", "Ich Zor")
    ask("en", "forget", word="schlummere")
    assert "schlummere" not in offered("de", "Ich schlu")
    ask("de", "erase")
    assert "Zorba" not in offered("en", "ask Zor") and ask("en", "words")["words"] == {}


def test_the_command_holds_each_model_that_it_is_given(cli, refusal, folders, tmp_path, monkeypatch):
    for code in ("en", "de"):
        shutil.copytree(folders(code), tmp_path / f"my-{code}")
    lines = [{"op": "info"}, {"op": "info", "model": "my-de"}, {"op": "info", "model": "de"}]
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("\n".join(map(json.dumps, lines)).encode())))
    monkeypatch.chdir(tmp_path)
    printed = cli("serve", "--stdio", "-m", "my-en", "--model", "my-de", "-m", "my-en").out
    default, named, unknown = map(json.loads, printed.splitlines())
    assert (default["language"], named["language"]) == ("en", "de")
    assert "It holds: my-en, my-de." in unknown["error"]
    assert "--model my-fr" in refusal("serve", "--stdio", "-m", "my-en", "-m", "my-fr")


@pytest.mark.parametrize("operation", ["suggest", "next_letters"])
def test_an_answer_with_a_time_limit_names_the_late_scorers(slow, operation):
    def answer(**fields):
        return perform(slow.models, operation, {"text": "a cup of ", **fields})

    quick = answer(time_limit=0)
    slow.event.set()
    assert quick == answer(model="quick") | {"late": ["slow"]}
    assert answer(time_limit=60) == answer() | {"late": []} != quick


def test_each_language_of_the_page_has_every_label_with_the_same_values():
    def values(labels):
        return {name: set(re.findall(r"\{(\w+)\}", str(label))) for name, label in labels.items()}

    languages = json.loads(page_files.by_path()["/languages.json"][0])
    assert set(languages) >= {"en", "de", "es", "fr", "sv", "ta"}
    for own in languages.values():
        assert values(own["labels"]) == values(languages["en"]["labels"])
        assert set(own["marks"]) >= {*".,'", *own["keys"].get("marks", "?!")}
