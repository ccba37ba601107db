import runpy
from pathlib import Path

import pytest

import rerank
from rerank.evaluation.figures import evaluate
from rerank.training.recipe import Locator, read_recipe

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="module")
def predictor():
    return rerank.load("en-compact", strict=True)


def test_en_compact_is_small_with_its_card_and_recipe():
    assert sum(path.stat().st_size for path in rerank.find_model("en-compact").iterdir()) <= 2_300_000


def test_en_compact_predicts_filters_and_learns():
    predictor = rerank.load("en-compact", strict=True)
    assert "coffee" in [each.word for each in predictor.suggest("I would like a cup of ")]
    assert "damn" not in [each.word for each in predictor.suggest("oh dam")]
    predictor.allow("damn")
    assert "damn" in [each.word for each in predictor.suggest("oh dam")]
    predictor.learn("I met Zorbina")
    assert predictor.suggest("I met Zorb")[0].word == "Zorbina"


def test_the_experiments_table_has_the_figures_of_evaluate(predictor, sample, tmp_path):
    (tmp_path / "test.txt").write_text(sample, "utf-8")
    shipped = runpy.run_path(EXAMPLES / "experiments/op_ngram.py")["shipped"]
    [row] = shipped(Locator(tmp_path), "en-compact", [{"file": "test.txt", "ksr": 0, "nwp": 0}])
    for k in (3, 5):
        alone = evaluate(predictor, sample.splitlines(), k)
        assert (row[f"KSR, {k}"], row[f"NWP, {k}"]) == pytest.approx((alone.ksr, alone.nwp))


@pytest.mark.parametrize("language", ["en", "hi", "kn", "mr", "ta", "te"])
def test_the_example_recipes_find_their_files(language, data):
    recipe = read_recipe(EXAMPLES / f"recipes/{language}.toml")
    treebanks = [options["treebank"] for options in recipe.resources.values() if "treebank" in options]
    found = map(Locator(data=data), [*recipe.sources["text"].files, *treebanks])
    assert {path.name[:2] for path in found} == {recipe.language} == {language}
