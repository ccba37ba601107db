import numpy as np
import pytest
from uncompiled import uncompiled

from rerank_plugins import quantised
from rerank_plugins.neural import cell
from rerank_plugins.neural.weights import Weights

PLAIN = uncompiled(quantised, cell)

WORDS = range(12)


def random_weights(seed, dimensions=19, cells=21, spread=0.3):
    rng = np.random.default_rng(seed)
    gates = 4 * cells
    shapes = (9, dimensions), 12, (gates, dimensions), (gates, cells), gates, (dimensions, cells), dimensions
    return Weights(rng.integers(9, size=12), *(rng.normal(0, spread, shape) for shape in shapes))


def logits_by_the_book(weights, words):
    hidden = memory = np.zeros(weights.recurrent.shape[1])
    for word in words:
        gates = weights.inputs @ weights.vectors[weights.rows[word]] + weights.recurrent @ hidden
        let_in, kept, new, let_out = np.split(gates + weights.gate_biases, 4)
        memory = memory / (1 + np.exp(-kept)) + np.tanh(new) / (1 + np.exp(-let_in))
        hidden = np.tanh(memory) / (1 + np.exp(-let_out))
    expected = weights.projection @ hidden + weights.projection_biases
    return weights.vectors[weights.rows] @ expected + weights.word_biases


def odds_after(kernel, weights, words):
    network = kernel.Cell(weights.quantised())
    state = network.blank()
    for word in words:
        state = network.step(state, word)
    return network.odds(state, WORDS)


@pytest.mark.parametrize("seed", range(5))
def test_bytes_stay_close_to_the_textbook_lstm(seed):
    weights, words = (
        random_weights(seed),
        np.random.default_rng(seed).integers(12, size=1 + 10 * seed).tolist(),
    )
    assert np.log(odds_after(cell, weights, words)) == pytest.approx(
        logits_by_the_book(weights, words), abs=0.02
    )


@pytest.mark.parametrize("spread", [0, 0.3, 500])
def test_compiled_and_uncompiled_agree_even_when_saturated(spread):
    weights = random_weights(0, spread=spread)
    odds = odds_after(cell, weights, [1, 5, 7])
    assert odds == odds_after(PLAIN, weights, [1, 5, 7])
    assert all(0 < each < np.inf for each in odds)


@pytest.mark.parametrize("word", [-1, 12])
def test_an_id_out_of_range_is_refused(word):
    network = cell.Cell(random_weights(0).quantised())
    with pytest.raises(IndexError):
        network.step(network.blank(), word)
    with pytest.raises(IndexError):
        network.odds(network.blank(), [word])


@pytest.mark.parametrize(
    "name", ["inputs", "recurrent", "projection", "gate_biases", "word_biases", "vectors_scales"]
)
def test_arrays_that_do_not_fit_together_are_refused(name):
    arrays = random_weights(0).quantised()
    with pytest.raises(ValueError, match="do not fit"):
        cell.Cell(arrays | {name: arrays[name][:-1]})
