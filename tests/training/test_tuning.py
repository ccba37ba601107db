import json

import numpy as np
import pytest

from rerank.ngram.table import Table
from rerank.training.alternatives import Sampler
from rerank.training.tuning import Lists, grid_search, learned_fit, read_tuning_lines


def drawn_lists(weights, count=4000):
    chance = np.random.default_rng(0)
    shares = chance.normal(size=(count, 8, len(weights)))
    wanted = np.argmax(shares @ weights + chance.gumbel(size=(count, 8)), axis=1)
    return Lists(shares, np.ones((count, 8), bool), wanted, np.arange(count), np.ones(count))


def test_the_learned_fit_recovers_the_weights_that_made_the_data():
    fitted = learned_fit(drawn_lists(np.array([2, 1, 0, -1])), np.ones(4), "loglinear")
    assert fitted == pytest.approx([1, 0.5, 0, 0], abs=0.05)


def test_the_grid_finds_them_to_a_step():
    assert grid_search(drawn_lists(np.array([6, 4, 0])), "keypad") == pytest.approx([0.6, 0.4, 0])


def test_costs_on_paper():
    shares = np.tile(np.arange(7.0)[::-1, None], (3, 1, 1))
    lists = Lists(
        shares, np.ones((3, 7), bool), np.array([6, 4, 0]), np.array([0, 0, 0]), np.array([3, 2, 1])
    )
    assert (lists.cost(np.ones(1), "keypad"), lists.cost(np.ones(1), "keyboard")) == (10, -2)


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
    interest = np.where(words % 2, 1.0, 0.3) * (words >= 3)
    first = table.best(table.match([1]), [(3, len(words))], 1)[0]
    ids, places = np.array([9, first, first, 7]), np.array([0, 0, 1, 2])
    drawn = Sampler(table, interest).draw(ids, places, np.array([1, 2, 3]), 40_000, np.random.default_rng(0))
    for sample, history in zip(drawn, ([1], [first, 1], [first, first]), strict=True):
        expected = np.array(table.probabilities(table.match(history), words)) * interest
        assert np.bincount(sample, minlength=len(words)) / len(sample) == pytest.approx(
            expected / expected.sum(), abs=0.008
        )


def test_a_treebank_is_tuned_on_as_text(tmp_path):
    (tmp_path / "a.conllu").write_text("# sent_id = 1\n# text = Go\n1\tGo\t_\tX\t_\t_\t0\troot\t_\t_\n\n")
    (tmp_path / "b.txt").write_text("# text = not a treebank\nplain\n")
    assert read_tuning_lines([tmp_path], "en") == ["Go", "# text = not a treebank", "plain"]
