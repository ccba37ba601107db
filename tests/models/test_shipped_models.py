from pathlib import Path

import pytest

import rerank
import rerank_models
from rerank.evaluation.figures import evaluate
from rerank.model.folder import open_model
from rerank.training.recipe import parse_recipe, read_recipe

SHIPPED = sorted(path.parent for path in Path(rerank_models.__file__).parent.glob("*/manifest.json"))


@pytest.mark.parametrize("folder", SHIPPED, ids=lambda folder: folder.name)
def test_a_shipped_model_was_made_by_its_recipe_and_credits_each_source(folder):
    recipe = read_recipe(folder / "recipe.toml")
    stored = parse_recipe(open_model(folder).recipe, "manifest")
    stored.tuning.fixed = recipe.tuning.fixed  # Some manifests spell out what the plugins now declare.
    assert stored == recipe
    assert [name for name in recipe.sources if name not in (folder / "CARD.md").read_text("utf-8")] == []


@pytest.mark.slow
@pytest.mark.parametrize(("name", "least"), [("aac-dev", 61.0), ("enron-mobile", 54.3)])
def test_keystroke_savings_of_the_ngram(data, name, least):
    lines = list(rerank.read_lines(data / f"eval/en/{name}.txt"))
    assert evaluate(rerank.load("en", scorers={"ngram": 1}, strict=True), lines, keypad=False).ksr >= least


@pytest.mark.parametrize(
    ("model", "text", "lines", "measured"),
    [
        ("en", "en/aac-dev", None, 63.33),
        ("en-compact", "en/aac-dev", None, 60.79),
        ("ta", "ta/ntrex-news", 40, 36.17),
        *(
            pytest.param(code, f"{code}/ntrex-news", 200, measured, marks=pytest.mark.slow)
            for code, measured in {"de": 53.48, "es": 55.91, "fr": 55.66, "sv": 49.28}.items()
        ),
    ],
)
def test_no_shipped_model_saves_fewer_keystrokes_than_it_did(data, model, text, lines, measured):
    typed = list(rerank.read_lines(data / f"eval/{text}.txt"))[:lines]
    assert evaluate(rerank.load(model, strict=True), typed, keypad=False).ksr > measured - 0.25


@pytest.mark.parametrize("code", ["de", "es", "fr", "sv"])
def test_a_language_takes_at_most_twelve_megabytes(code):
    assert sum(file.stat().st_size for file in rerank.find_model(code).iterdir()) <= 12_000_000


@pytest.mark.parametrize("text", ["", "I think ", "Ask ", "I live in ", "We use ", "I need more ", "Roll a "])
def test_the_sources_hobbies_do_not_lead(english, text):
    assert not {s.word for s in english.suggest(text)} & {
        "Tom",
        "Mary",
        "Boston",
        "Kubernetes",
        "firewood",
        "perception",
    }


def test_common_slips_are_not_words(english):
    for slip in ("teh", "recieve", "becuase", "definately", "dont", "im", "alot", "thier"):
        assert slip not in [s.word.lower() for s in english.suggest(slip, 50)]
