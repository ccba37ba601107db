"""Files as the first release wrote them. Every later version must open them whole, so never write them again."""

import json
import shutil
from pathlib import Path

import pytest

import rerank

HERE = Path(__file__).parent
SUGGESTIONS = json.loads((HERE / "suggestions.json").read_text("utf-8"))


@pytest.mark.parametrize("model", ["model-1", "model-2"])
def test_a_model_suggests_what_it_did(model):
    """Words of the text itself are left out: how they come back is the engine's affair, and not the model's."""
    predictor = rerank.load(HERE / model, strict=True)
    for query, expected in SUGGESTIONS[model]:
        found = {each.word: each.score for each in predictor.suggest(**query | {"k": 10})}
        kept = {word: score for word, score in expected if word.lower() not in query["text"].lower().split()}
        assert {word: found.get(word) for word in kept} == pytest.approx(kept, abs=1e-5), query


def test_a_model_keeps_the_text_rules_that_it_was_trained_under():
    assert rerank.load(HERE / "model-1").suggest("I need vitamin D. ")[0].word.islower()


@pytest.fixture(params=["profile", "export"])
def profile(request, tmp_path, cli):
    if request.param == "profile":
        return shutil.copy(HERE / "profile-1.db", tmp_path / "me.db")
    assert cli("profile", "import", HERE / "export-1.json", "-p", tmp_path / "me.db").code == 0
    assert cli("profile", "mode", "--private", "-p", tmp_path / "me.db").code == 0
    return tmp_path / "me.db"


def test_a_profile_keeps_all_that_it_held(profile):
    predictor = rerank.load(HERE / "model-1", profile=profile, strict=True)

    def offered(text):
        return [each.word for each in predictor.suggest(text)]

    stored = json.loads((HERE / "export-1.json").read_text("utf-8"))["words"]
    assert [(word.key, word.spelling, word.uses) for word in predictor.profile.words()] == [
        (key, spelling, uses) for key, spelling, _, uses, *_ in stored
    ]
    assert "Zorbulon" in offered("Please ask ")
    assert "Zorbulon to bring my ventilator" in offered("Please ask Z")
    assert "renee@example.org" in offered("reads renee@")
    assert offered("well tyvm")[0] == "thank you very much"
    assert "window" not in offered("the win") and "shit" in offered("the sh")
    assert predictor.profile.refresh().private
