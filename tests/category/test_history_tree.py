"""The tree, against values worked on paper and a plain recount for each token left out."""

import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest

from rerank_plugins.category.counts import decode, encode
from rerank_plugins.category.growing import Pruning, grow
from rerank_plugins.category.tree import START

SIZE = 5


def grown(sentences, depth, min_count=1, min_gain=None):
    places = np.concatenate([np.arange(len(each)) for each in sentences])
    return grow(np.concatenate(sentences), places, SIZE, depth, Pruning(min_count, min_gain))


def histories_of(tree):
    """Newest category first."""
    found, labels = [()], iter(tree.arrays["label"][1:].tolist())
    for node, children in enumerate(tree.arrays["children"].tolist()):
        found += [(*found[node], next(labels)) for _ in range(children)]
    return found


def random_sentences(seed):
    """Each category tends to follow from the two before."""
    rng, sentences = random.Random(seed), []
    for _ in range(25):
        sentence = [rng.randint(1, 4), rng.randint(1, 2)]
        for _ in range(rng.randint(0, 4)):
            usual = (sentence[-1] + (sentence[-2] == 1)) % 4 + 1
            sentence.append(usual if rng.random() < 0.8 else rng.randint(1, 4))
        sentences.append(sentence)
    return sentences


class Reference:
    def __init__(self, sentences, depth, min_count, min_gain):
        self.events = [((*each[:at][::-1], START), each[at]) for each in sentences for at in range(len(each))]
        self.min_count, self.discounts, self.histories = min_count, {}, [()]
        for length in range(1, depth + 1):
            pairs = Counter(
                (before[:length], category)
                for before, category in self.events
                if len(before) >= length and before[: length - 1] in self.histories
            )
            once, twice = (list(pairs.values()).count(count) for count in (1, 2))
            self.discounts[length] = (once + 1) / (once + 2 * twice + 2)
            for history in sorted({history for history, _ in pairs}):
                entries = sum(count >= min_count for (own, _), count in pairs.items() if own == history)
                if entries and self.gain(history) > min_gain * entries:
                    self.histories.append(history)

    def probability(self, category, history, events):
        counts = Counter(outcome for before, outcome in events if before[: len(history)] == history)
        if not history:
            return (counts[category] + 1) / (counts.total() + SIZE)
        shorter = self.probability(category, history[:-1], events)
        seen = Counter(
            {c: n - self.discounts[len(history)] for c, n in counts.items() if n >= self.min_count}
        )
        return (
            (seen[category] + (counts.total() - seen.total()) * shorter) / counts.total()
            if counts
            else shorter
        )

    def gain(self, history):
        gain = 0
        for at, (before, category) in enumerate(self.events):
            if before[: len(history)] == history:
                others = self.events[:at] + self.events[at + 1 :]
                longer, shorter = (
                    self.probability(category, each, others) for each in (history, history[:-1])
                )
                gain += math.log(longer / shorter)
        return gain


@pytest.mark.parametrize(
    ("seed", "min_count", "min_gain"), [(0, 1, 0.01), (1, 2, 0.01), (2, 2, 0.5), (3, 3, 0.1)]
)
def test_growth_agrees_with_recounting_without_each_token(seed, min_count, min_gain):
    sentences = random_sentences(seed)
    tree, reference = grown(sentences, 3, min_count, min_gain), Reference(sentences, 3, min_count, min_gain)
    assert histories_of(tree) == reference.histories
    assert 1 < len(reference.histories) < len(histories_of(grown(sentences, 3)))
    for history in reference.histories:
        expected = [reference.probability(category, history, reference.events) for category in range(SIZE)]
        assert tree.after([[(category, 1.0)] for category in history]) == pytest.approx(
            expected, rel=0.15, abs=0.002
        )


def test_a_history_worked_on_paper():
    # The root has 1, 4, 3, 2, 1 of 11. The pairs occur 3, 2 and 1 times, so the discount is 2/5.
    # After category 1 come 2, twice, and 3, once. That leaves 0.8 of 3 for the root to share.
    expected = (np.array([0, 0, 1.6, 0.6, 0]) + 0.8 * np.array([1, 4, 3, 2, 1]) / 11) / 3
    assert grown([[1, 2], [1, 2], [1, 3]], 1).after([[(1, 1.0)]]) == pytest.approx(expected, rel=0.1)


def test_each_way_of_categorising_counts_for_the_product_of_its_shares():
    tree = grown(random_sentences(4), 3, 2, 0.0)
    words = [[(1, 0.5), (2, 0.3), (4, 0.2)], [(2, 0.9), (3, 0.1)], [(START, 1.0)]]
    expected = sum(
        math.prod(share for _, share in way) * tree.after([[(category, 1.0)] for category, _ in way])
        for way in itertools.product(*words)
    )
    assert tree.after(words) == pytest.approx(expected)
    assert expected.sum() == pytest.approx(1)


def test_a_byte_keeps_a_count_within_the_stated_error():
    counts = np.geomspace(1 / 4096, 2e7, 5000)
    assert decode(encode(counts)) == pytest.approx(counts, rel=0.051)
