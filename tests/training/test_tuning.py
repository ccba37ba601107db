import json

import numpy as np
import pytest

from rerank.evaluation.recording import Column, Recording
from rerank.evaluation.typist import Typist
from rerank.ngram.table import Table
from rerank.training.negative_samples import Sampler
from rerank.training.tuning import fit_weights, read_tuning_lines


def recorded(mode, shares, wanted, word, pressed):
    """`shares` is [list, candidate, scorer], and each word has four letters."""
    count, size, scorers = shares.shape
    arrays = {"word": word, "pressed": pressed, "wanted": wanted + 1, "cased": np.ones(count, int)}
    arrays |= {"size": np.full(count, size), "length": np.full(word.max() + 1, 4)}
    arrays["showable"] = np.tile(np.arange(size) + 1, count)
    columns = {"abcd"[at]: Column(shares[..., at].ravel(), np.zeros((0, 2))) for at in range(scorers)}
    return Recording(Typist(mode, 5 if mode == "keyboard" else 99), [], arrays, {}), columns


def fitted(weights, grid_steps=None, count=4000):
    rng = np.random.default_rng(0)
    shares = rng.normal(size=(count, 8, len(weights)))
    wanted = np.argmax(shares @ weights + rng.gumbel(size=(count, 8)), axis=1)
    lists, columns = recorded("keypad", shares, wanted, np.arange(count), np.full(count, 4))
    return list(fit_weights(lists, columns, dict.fromkeys(columns, 1.0), "loglinear", grid_steps).values())


def test_the_learned_fit_recovers_the_weights_that_made_the_data():
    assert fitted([2, 1, 0, -1]) == pytest.approx([1, 0.5, 0, 0], abs=0.05)


def test_the_grid_finds_them_to_a_step():
    assert fitted([6, 4, 0], grid_steps=10) == pytest.approx([0.6, 0.4, 0])


def test_costs_on_paper():
    """The word stands 7th, 5th and 1st in three lists, of one word on the keyboard and of three on the keypad."""
    shares, wanted = np.tile(np.arange(7.0)[::-1, None], (3, 1, 1)), np.array([6, 4, 0])
    for mode, word, pressed, keys in ("keyboard", [0] * 3, [0, 1, 2], 2), ("keypad", [0, 1, 2], [4] * 3, 22):
        lists, columns = recorded(mode, shares, wanted, np.array(word), np.array(pressed))
        assert lists.typist.counts(lists.trace(columns, {"a": 1}))["keys"].sum() == keys


@pytest.mark.parametrize("method", ["learned", "grid"])
@pytest.mark.parametrize("mix", ["linear", "loglinear"])
def test_training_fits_separate_weights_on_dev_text(method, mix, trained, babble, plugin):
    class Ending:
        """The dev text has only words that end in a."""

        def __init__(self, letter):
            self.letter = letter

        def score(self, context, candidates):
            return [1.0 if word.endswith(self.letter) else 0.05 for word in candidates.words]

    dev = " ".join(word for word in babble(150, seed=1).split() if word.endswith("a"))
    model = trained(
        {"text": babble(500), "dev": dev},
        plugins=[plugin(scorer={"ending": Ending})],
        scorers={
            "ngram": 1,
            **{letter: {"kind": "ending", "letter": letter, "weight": 0.3} for letter in "ab"},
        },
        mix=mix,
        tuning={"method": method},
    )
    weights = json.loads((model / "manifest.json").read_text())["weights"]
    assert all(each["a"] > 0.3 * each["ngram"] and each["b"] <= 0.1 for each in weights.values())
    assert method == "grid" or weights["keyboard"] != weights["keypad"]


def test_alternatives_are_drawn_as_the_ngram_predicts(trained, babble):
    table = Table.load(trained(babble(300), ngram={"order": 3}) / "ngram.safetensors")
    words = np.arange(table.entry_counts[0])
    keep_probability = np.where(words % 2, 1.0, 0.3) * (words >= 3)
    first = table.best(table.match([1]), [(3, len(words))], 1)[0]
    ids, places = np.array([9, first, first, 7]), np.array([0, 0, 1, 2])
    drawn = Sampler(table, keep_probability).draw(
        ids, places, np.array([1, 2, 3]), 40_000, np.random.default_rng(0)
    )
    for sample, history in zip(drawn, ([1], [first, 1], [first, first]), strict=True):
        expected = np.array(table.probabilities(table.match(history), words)) * keep_probability
        assert np.bincount(sample, minlength=len(words)) / len(sample) == pytest.approx(
            expected / expected.sum(), abs=0.008
        )


def test_a_treebank_is_tuned_on_as_text(tmp_path):
    (tmp_path / "a.conllu").write_text("# sent_id = 1\n# text = Go\n1\tGo\t_\tX\t_\t_\t0\troot\t_\t_\n\n")
    (tmp_path / "b.txt").write_text("# text = not a treebank\nplain\n")
    assert read_tuning_lines([tmp_path], "en") == ["Go", "# text = not a treebank", "plain"]
