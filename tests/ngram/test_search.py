import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from uncompiled import uncompiled

from rerank.ngram import search, table
from rerank.ngram.listing import Listing, from_listings
from rerank.ngram.packing import pack, quantise, unpack

PLAIN = uncompiled(search)


def random_model(rng):
    """Scores are few and exact in binary, so ties abound; n-grams need not have their shorter forms."""
    words = rng.choice([4, 40, 700])
    grams = {(word,): None for word in range(words)}
    order = rng.randint(1, 5)
    for size in range(2, order + 1):
        for _ in range(rng.randint(0, 600)):
            grams[(*rng.choices(range(3), k=size - 1), rng.randrange(words))] = None
    grams = {gram: (-rng.randint(1, 40) / 4, rng.randint(-6, 2) / 4 * (len(gram) < order)) for gram in grams}
    listings = []
    for size in range(1, order + 1):
        rows = [gram for gram in grams if len(gram) == size]
        values = np.array([grams[row] for row in rows]).reshape(-1, 2)
        listings.append(Listing(np.array(rows, np.int32).reshape(-1, size), values[:, 0], values[:, 1]))
    return words, grams, from_listings(listings, np.zeros(words))


def backed_off(grams, history, word):
    if (*history, word) in grams:
        return grams[*history, word][0]
    return grams.get(history, (0, 0))[1] + backed_off(grams, history[1:], word)


@pytest.mark.parametrize("kernel", [search, PLAIN], ids=["installed", "uncompiled"])
@pytest.mark.parametrize("seed", range(40))
def test_top_n_equals_brute_force(seed, kernel, monkeypatch):
    monkeypatch.setattr(table, "Packed", kernel.Packed)
    monkeypatch.setattr(table, "Search", kernel.Search)
    rng = random.Random(seed)
    words, grams, trie = random_model(rng)
    model = table.Table.from_trie(trie, bits=8)
    for _ in range(15):
        history = tuple(rng.choices(range(4), k=rng.randint(0, 5)))
        cuts = sorted(rng.choices(range(words + 1), k=rng.choice([2, 2, 6])))
        ranges = rng.choice([[(0, words)], list(zip(cuts[::2], cuts[1::2], strict=True))])
        count = rng.choice([1, 5, 30, 1000])
        scores = {
            word: backed_off(grams, history, word) for start, end in ranges for word in range(start, end)
        }
        chain = model.match(history[::-1])
        assert (
            model.best(chain, ranges, count) == sorted(scores, key=lambda word: (-scores[word], word))[:count]
        )
        assert model.log_scores(chain, scores) == list(scores.values())


def test_the_search_does_not_scan_the_vocabulary(monkeypatch):
    reads = []

    class Counted(PLAIN.Packed):
        def at(self, index):
            reads.append(index)
            return super().at(index)

    monkeypatch.setattr(table, "Packed", Counted)
    monkeypatch.setattr(table, "Search", PLAIN.Search)
    scores = -np.log(np.random.default_rng(0).permutation(100_000) + 1.0)
    unigrams = Listing(np.arange(100_000).reshape(-1, 1), scores, scores * 0)
    model = table.Table.from_trie(from_listings([unigrams], scores), bits=16)
    assert model.best((0,), [(0, 100_000)], 5) == np.argsort(-scores)[:5].tolist()
    assert len(reads) < 3000


@given(st.integers(1, 31), st.lists(st.integers(0, 2**31 - 1), max_size=70))
def test_packing_round_trips(width, numbers):
    values = np.array(numbers, np.int64) % (1 << width)
    cells = pack(values, width)
    assert unpack(cells, width, len(values)).tolist() == values.tolist()
    assert [PLAIN.Packed(cells, width).at(at) for at in range(len(values))] == values.tolist()


def test_an_outlier_costs_quantisation_no_precision():
    values = np.append(np.random.default_rng(0).uniform(-10, 0, 10_000), -228)
    codes, levels = quantise(values, 8)
    assert len(levels) <= 256
    assert np.abs(levels[codes] - values).max() < 10 / 256
