"""These need torch: pytest -m neural"""

import random

import numpy as np
import pytest

import rerank
import rerank_plugins.neural
from rerank.testing import check_plugin

pytestmark = pytest.mark.neural

SMALL = {"dimensions": 16, "cells": 24}
PAIRS = {"red": "rose", "blue": "sky", "green": "leaf", "white": "snow"}


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "rerank"


def far_apart(lines, between):
    """The last word follows from the first, over more words than any n-gram sees."""
    rng = random.Random(0)
    fill = ["so", "very", "quite", "rather"]
    drawn = (rng.choice(list(PAIRS.items())) for _ in range(lines))
    return "".join(f"{a}{between}{' '.join(rng.choices(fill, k=4))} the {b}.\n" for a, b in drawn)


def network(trained, text, **options):
    return trained(text, scorers={"ngram": 1, "neural": SMALL | options})


def test_it_learns_what_the_ngram_cannot_see(trained):
    predictor = rerank.load(network(trained, far_apart(2000, " "), passes=8, closing_passes=4), strict=True)
    assert {a: predictor.suggest(f"{a} so so very quite the ")[0].word for a in PAIRS} == PAIRS


def test_it_learns_from_the_sentence_before(trained):
    model = network(trained, far_apart(2000, ". "), passes=50, closing_passes=10)
    for previous, answers in (True, 4), (False, 1):
        predictor = rerank.load(model, scorers={"ngram": 1, "neural": {"previous": previous}}, strict=True)
        assert len({predictor.suggest(f"{a}. So so very quite the ")[0].word for a in PAIRS}) == answers


def test_it_conforms():
    check_plugin(rerank_plugins.neural, {"neural": SMALL})


def test_a_treebank_adds_its_sentences(trained, sample, tmp_path):
    rows = "".join(f"{n}\t{w}\t_\tX\t_\t_\t{n - 1}\tdep\t_\t_\n" for n, w in enumerate(["a", "London"], 1))
    (tmp_path / "trees.conllu").write_text(f"# text = a London\n{rows}\n{rows}\n" * 20)
    lifts = []
    for treebanks in {}, {str(tmp_path / "trees.conllu"): 1}:
        predictor = rerank.load(network(trained, sample, passes=40, treebanks=treebanks), strict=True)
        lifts += [each.parts["neural"] for each in predictor.suggest("a ", 99) if each.word == "London"]
    assert lifts[1] > lifts[0] + 1


@pytest.mark.parametrize("stop", [4, 8], ids=["first stage", "second stage"])
def test_a_stopped_run_goes_on_to_the_same_bytes(trained, babble, cache, monkeypatch, stop):
    from rerank_plugins.neural.training import checkpoints, schedule

    def build():
        return (network(trained, babble(500), passes=2, closing_passes=1) / "neural.safetensors").read_bytes()

    def take(self, step, batches):
        steps.append(step)
        if len(steps) == stop:
            raise KeyboardInterrupt
        real_take(self, step, batches)

    whole, steps, real_take = build(), [], schedule.Schedule._take
    assert not cache.exists()
    monkeypatch.setattr(checkpoints, "SECONDS_BETWEEN_SAVES", 0)
    monkeypatch.setattr(schedule.Schedule, "_take", take)
    with pytest.raises(KeyboardInterrupt):
        build()
    assert build() == whole
    assert steps[stop - 1 : stop + 1] == [stop, stop]
    for file in cache.iterdir():
        file.write_bytes(file.read_bytes()[:100])
    with pytest.warns(rerank.RerankWarning, match="cannot be read"):
        assert build() == whole


def test_bytes_score_as_torch_does():
    import torch

    from rerank_plugins.neural.cell import Cell
    from rerank_plugins.neural.training.model import Model

    torch.manual_seed(0)
    parts, frequencies = np.arange(30).reshape(10, 3) % 17, np.arange(1, 11) / 55
    model, words = Model(parts, frequencies, 3, 16, 24), [1, 4, 9, 3]
    vectors = model.table[parts].sum(dim=1)
    expected = model.projection(model.lstm(vectors[words, :-1])[0][-1]).detach()
    logits = (vectors[:, :-1] @ expected + vectors[:, -1]).numpy() + np.log(frequencies)
    cell = Cell(model.weights().quantised())
    state = cell.blank()
    for word in words:
        state = cell.step(state, word)
    assert np.log(cell.odds(state, range(10))) == pytest.approx(logits, abs=0.01)
