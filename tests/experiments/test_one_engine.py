"""An experiment ranks and fits by the code that `suggest` and `train` use."""

import runpy

import pytest

import rerank
from rerank.evaluation.figures import evaluate
from rerank.model.folder import open_model

PROMOTER = """
class Rare:
    def score(self, context, candidates):
        return [1] * len(candidates)

    def promote(self, context):
        return ["dog", "ada", "gag"]
"""


def test_a_word_that_begins_like_a_filtered_one(project, english):
    (project.folder / "test.txt").write_text("We looked at a Pissarro.\nThe cocktail was in Scunthorpe.\n")
    run = project.run('metrics = ["ksr"]\nsystems.en.model = "en"\ncorpora.c.test = "test.txt"')
    typed = evaluate(english, (project.folder / "test.txt").read_text().splitlines())
    assert run.values["keyboard", "en"]["ksr"] == typed.ksr


def test_a_scorer_that_promotes(project, plugin):
    (project.folder / "rare.py").write_text(PROMOTER)
    for name, times in ("train", 1), ("test", 3):
        with (project.folder / f"{name}.txt").open("a") as file:
            file.write("a dog b ada c gag\n" * times)
    text = """
        metrics = ["ksr"]
        systems.plain = {}
        systems.rare.scorers = { ngram = 1, rare.kind = "rare.py:Rare" }
    """
    run = project.run(text, "--save", project.folder / "saved", "--system", "rare")
    mine = plugin(scorer={"rare-Rare": runpy.run_path(project.folder / "rare.py")["Rare"]})
    lines = (project.folder / "test.txt").read_text().splitlines()
    typed = evaluate(rerank.load(project.folder / "saved", plugins=[mine]), lines).ksr
    assert run.values["keyboard", "rare"]["ksr"] == typed != run.values["keyboard", "plain"]["ksr"]


@pytest.mark.parametrize("method", ["learned", "grid"])
def test_train_and_experiment_fit_the_same_weights(project, trained, plugin, method):
    text = f"""
        metrics = ["ksr"]
        systems.a.scorers = {{ ngram = 1, history = 1, short = {{ kind = "mine.py:Short", weight = 0.5 }} }}
        systems.a.tune = "{method}"
    """
    project.run(text, "--save", project.folder / "saved")
    model = trained(
        {
            name: (project.folder / f"{file}.txt").read_text()
            for name, file in (("text", "train"), ("dev", "dev"))
        },
        plugins=[plugin(scorer={"short": runpy.run_path(project.folder / "mine.py")["Short"]})],
        scorers={"ngram": 1, "history": 1, "short": 0.5},
        tuning={"method": method},
    )
    weights = open_model(project.folder / "saved").weights
    assert weights == open_model(model).weights
    assert (
        weights["keyboard"]["history"]
        == weights["keypad"]["history"]
        == 1
        != 2 * weights["keyboard"]["short"]
    )
