"""The sharded, vectorised estimates against the formulas, written out with dictionaries."""

import functools
import math
import random
from collections import Counter, defaultdict

import pytest

from rerank.ngram.table import Table
from rerank.text.language import language_for
from rerank.text.vocabulary import Vocabulary
from rerank.training import chunks, preparation
from rerank.training.ngrams import shards


class Model:
    def __init__(self, folder):
        self.table = Table.load(folder / "ngram.safetensors")
        self.vocabulary = Vocabulary.load(folder / "vocabulary.txt", language_for("en"))
        self.outcomes = [key for key in self.vocabulary.keys if key != "<s>"]

    def after(self, history):
        chain = self.table.match(map(self.vocabulary.id_of, reversed(history)))
        return self.table.probabilities(chain, map(self.vocabulary.id_of, self.outcomes))

    def log_likelihood(self, text):
        return sum(math.log(self.probability(history, word)) for history, word in events(text, 5))

    def probability(self, history, word):
        chain = self.table.match(map(self.vocabulary.id_of, reversed(history)))
        return self.table.probabilities(chain, [self.vocabulary.id_of(word)])[0]


def events(text, order):
    for line in text.splitlines():
        tokens = ["<s>", *line.split(), "</s>"]
        for at in range(1, len(tokens)):
            yield tuple(tokens[max(0, at - order + 1) : at]), tokens[at]


def raw_counts(text, order):
    counts = defaultdict(Counter)
    for history, word in events(text, order):
        for start in range(len(history) + 1):
            counts[history[start:]][word] += 1
    return counts


def kneser_ney(text, order, outcomes):
    raw, counts = raw_counts(text, order), defaultdict(Counter)
    for history, followers in raw.items():
        if len(history) == order - 1 or history[:1] == ("<s>",):
            counts[history] = followers
        if history:
            counts[history[1:]].update(followers.keys())

    @functools.cache
    def discounts(length):
        n = Counter(
            c for history, followers in counts.items() if len(history) == length for c in followers.values()
        )
        if all(n[c] for c in (1, 2, 3, 4)):
            y = n[1] / (n[1] + 2 * n[2])
            found = [1 - 2 * y * n[2] / n[1], 2 - 3 * y * n[3] / n[2], 3 - 4 * y * n[4] / n[3]]
            if min(found) > 0:
                return [0, *found]
        return [0, 0.5, 1, 1.5]

    @functools.cache
    def distribution(history):
        lower = distribution(history[1:]) if history else [1 / len(outcomes)] * len(outcomes)
        followers, d = counts.get(history), discounts(len(history))
        if not followers:
            return lower
        taken, total = sum(d[min(c, 3)] for c in followers.values()), followers.total()
        own = [followers[word] - d[min(followers[word], 3)] for word in outcomes]
        return [(count + taken * p) / total for count, p in zip(own, lower, strict=True)]

    return distribution


def histories(babble, order):
    return sorted({history for history, _ in events(babble(12) + babble(12, seed=1), order)})


@pytest.mark.parametrize("lines", [50, 1500])
@pytest.mark.parametrize("order", [1, 2, 3, 4, 5])
def test_kneser_ney_follows_the_formula_and_sums_to_one(order, lines, trained, babble):
    model = Model(trained(babble(lines), ngram={"order": order}))
    reference = kneser_ney(babble(lines), order, model.outcomes)
    for history in histories(babble, order):
        assert model.after(history) == pytest.approx(reference(history), rel=1e-4)
        assert sum(model.after(history)) == pytest.approx(1, abs=1e-5)


def test_stupid_backoff_on_paper(trained):
    model = Model(trained("a b c\na b d\na b c\nd b a\n", ngram={"order": 3, "smoothing": "stupid-backoff"}))
    assert model.probability(["a", "b"], "c") == pytest.approx(2 / 3)
    assert model.probability(["a", "b"], "a") == pytest.approx(0.4 * 1 / 4)
    assert model.probability(["a", "b"], "b") == pytest.approx(0.4 * 0.4 * 4 / 16)


def test_laplace_interpolation_follows_the_thesis(trained, babble):
    weights = [0.1, 0.3, 0.6]
    model = Model(trained(babble(200), ngram={"order": 3, "smoothing": "laplace", "order_weights": weights}))
    counts, size = raw_counts(babble(200), 3), len(model.outcomes)
    for history in histories(babble, 3):
        endings = [counts[("", *history)[len(history) + 1 - n :]] for n in range(3)]
        expected = [
            sum(
                w * (seen[word] + 1) / (seen.total() + size) for w, seen in zip(weights, endings, strict=True)
            )
            for word in model.outcomes
        ]
        assert model.after(history) == pytest.approx(expected, rel=1e-4)


def test_given_weights_interpolate_the_sources(trained, babble):
    texts = {"one": babble(100), "two": babble(300, seed=2)}
    model = Model(trained(texts, source={"one": {"weight": 3}, "two": {"weight": 1}}, ngram={"order": 3}))
    one, two = (kneser_ney(text, 3, model.outcomes) for text in texts.values())
    for history, word in [*events(babble(20), 3), *events(babble(20, seed=2), 3)]:
        at = model.outcomes.index(word)
        expected = 0.75 * one(history)[at] + 0.25 * two(history)[at]
        assert model.probability(history, word) == pytest.approx(expected, rel=1e-4)


def test_tuned_weights_beat_pooling_on_unseen_text(trained, babble):
    near, far, unseen = babble(150), babble(3000, seed=1, letters="gdcba"), babble(200, seed=3)
    tuned = Model(trained({"near": near, "far": far, "dev": babble(100, seed=2)}))
    held_out = Model(trained({"near": near, "far": far}, source={"near": {"hold_out": 0.3}}))
    pooled = Model(trained(near + far))
    for model in (tuned, held_out):
        assert model.log_likelihood(unseen) > pooled.log_likelihood(unseen) * 0.85
        assert [sum(model.after(history)) for history in histories(babble, 4)] == pytest.approx(
            [1] * len(histories(babble, 4)), abs=1e-4
        )


def test_pruning_fills_the_budget_and_keeps_what_predicts(trained, babble):
    rng = random.Random(0)
    text = "".join(line + rng.choice([" x y z\n", " w y v\n"]) for line in babble(6000).splitlines())
    folder = trained(text, ngram={"megabytes": 0.02, "bits": 8})
    assert 15_000 < (folder / "ngram.safetensors").stat().st_size <= 20_000
    model = Model(folder)
    assert sum(model.table.entry_counts) < sum(Model(trained(text)).table.entry_counts) / 5
    assert min(model.probability(["x", "y"], "z"), model.probability(["w", "y"], "v")) > 0.9
    for history in histories(babble, 4):
        assert sum(model.after(history)) == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("ngram", [{}, {"megabytes": 0.015, "bits": 8}], ids=str)
def test_shards_and_processes_do_not_change_the_model(ngram, trained, babble, monkeypatch):
    whole = trained(babble(3000), ngram=ngram)
    monkeypatch.setattr(shards, "ROWS_PER_SHARD", 1000)
    monkeypatch.setattr(chunks, "CHUNK_CHARACTERS", 9000)
    monkeypatch.setattr(preparation, "CHUNK_CHARACTERS", 9000)
    split = trained(babble(3000), ngram=ngram, jobs=2)
    assert (split / "ngram.safetensors").read_bytes() == (whole / "ngram.safetensors").read_bytes()
