import numpy as np
import pytest
from uncompiled import uncompiled

import rerank
from rerank_plugins import quantised
from rerank_plugins.linguistic.lift import descent, lifting
from rerank_plugins.linguistic.lift.model import LiftModel, WordFeatures

PLAIN = uncompiled(descent)

WORDS = WordFeatures(
    np.array([[0, 3], [1, -1], [2, 3]], np.int32), np.array([[1, 0.5], [1, 0], [1, 0.25]], np.float32)
)
CONTEXT, CHOICES = np.array([[2, -1, 0]], np.int32), np.array([[2, 0, 1]], np.int32)


def parameters():
    rng = np.random.default_rng(0)
    return [rng.normal(0, 0.6, (rows, 4)).astype(np.float32) for rows in (3, 3, 4)]


def scores(inputs, gates, outputs):
    context = gates[0] * inputs[2] + gates[2] * inputs[0]
    return np.array([outputs[0] + 0.5 * outputs[3], outputs[1], outputs[2] + 0.25 * outputs[3]]) @ context


@pytest.mark.parametrize("kernel", [descent, PLAIN], ids=["installed", "uncompiled"])
def test_a_step_follows_the_numerical_gradient(kernel):
    moved = parameters()
    vectors = [kernel.Vectors(values, 1e6) for values in moved]
    kernel.Descent(*vectors, *WORDS, 3).learn(CONTEXT, CHOICES, 10.0)
    for which, values in enumerate(parameters()):
        for index in np.ndindex(values.shape):
            likelihoods = []
            for nudge in (1e-4, -1e-4):
                nudged = [each.astype(float) for each in parameters()]
                nudged[which][index] += nudge
                likelihoods.append(scores(*nudged)[2] - np.logaddexp.reduce(scores(*nudged)))
            gradient = (likelihoods[0] - likelihoods[1]) / 2e-4
            assert (moved[which][index] - values[index]) / 0.01 == pytest.approx(gradient, abs=2e-3)


def test_the_stored_model_gives_the_trained_scores():
    inputs, gates, outputs = parameters()
    model = LiftModel.of(np.array([10, 11, 12]), inputs, gates, np.zeros(4), outputs, WORDS)
    assert np.log(model.lifts((12, 99, 10), [0, 1, 2])) == pytest.approx(
        scores(inputs, gates, outputs), abs=0.02
    )


def test_lifts_are_the_same_uncompiled(tmp_path):
    inputs, gates, outputs = parameters()
    model = LiftModel.of(np.array([10, 11, 12]), inputs, gates, np.ones(4), outputs, WORDS)
    model.save(tmp_path / "lift")
    plain = uncompiled(quantised, lifting).Lifting(rerank.load_arrays(tmp_path / "lift")[0], *WORDS)
    assert plain.lifts(plain.context((12, 99, 10)), [0, 1, 2]) == model.lifts((12, 99, 10), [0, 1, 2])
