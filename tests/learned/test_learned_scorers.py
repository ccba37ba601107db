import random
import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse
from sklearn.tree import DecisionTreeClassifier

import rerank
from rerank_parsers.training import regression
from rerank_plugins.learned import CrossedScorer, learned

SCORER = """
from rerank_plugins.learned import learned

@learned
def alliterates(context, word):
    return {"same": bool(context.words) and context.words[0][0] == word[0], "length": str(len(word))}
"""


@pytest.fixture(scope="module")
def world(trained, tmp_path_factory):
    """A model of word frequencies, and a text in which all the words of a line begin alike."""
    rng = random.Random(0)
    lines = [
        " ".join(first + rng.choice("aeiou") for _ in range(4)) for first in rng.choices("bcdfgh", k=400)
    ]
    folder = tmp_path_factory.mktemp("learned")
    (folder / "text.txt").write_text("\n".join(lines))
    return trained("\n".join(lines), ngram={"order": 1}), folder


def test_a_function_is_fitted_and_suggests_without_scikit_learn(world, cli):
    model, folder = world
    (folder / "mine.py").write_text(SCORER)
    flags = ["--plugin", str(folder / "mine.py")]
    assert (
        "helps"
        in cli(
            "fit", "alliterates", *flags, "-m", model, "--dev", folder / "text.txt", "-o", folder / "m"
        ).out
    )
    script = f"""import sys; sys.modules["sklearn"] = sys.modules["scipy"] = None; import rerank
predictor = rerank.load({str(folder / "m")!r}, plugins={flags[1:]}, strict=True)
print(*(each.word for each in predictor.suggest("ga ")))"""
    found = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert sorted(found.split()) == ["ga", "ge", "gi", "go", "gu"]


def test_crossed_features(world):
    class Alliterates(CrossedScorer):
        def context_features(self, context):
            return tuple(word[0] for word in context.words[:1])

        def word_features(self, word):
            return {word[0]: 1.0}

    model, folder = world
    assert rerank.fit("crossed", Alliterates, model=model, dev=folder / "text.txt").difference > 5


def test_an_estimator_that_is_not_linear_is_refused(world):
    scorer = learned(lambda context, word: [word], DecisionTreeClassifier())
    with pytest.raises(rerank.RerankError, match="not a linear model"):
        rerank.fit("tree", scorer, model=world[0], dev=world[1] / "text.txt")


def test_scikit_learn_fits_the_parsers_weights_as_liblinear_does():
    rng = np.random.default_rng(0)
    matrix = sparse.csr_matrix((rng.random((500, 20)) < 0.2).astype(np.int8))
    answers = matrix @ rng.normal(size=20) + rng.logistic(size=500) > 0
    expected = regression.regress(matrix, answers, 1.0)
    assert regression._by_scikit_learn(matrix, answers, 1.0) == pytest.approx(expected, abs=0.1)
