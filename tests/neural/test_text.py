import itertools

import numpy as np
import pytest

from rerank_plugins.neural.training.runs import RunSampler, SelectedRuns
from rerank_plugins.neural.training.text import Text


def counts_in(batches):
    return np.bincount(np.concatenate([batch.ravel() for batch in itertools.islice(batches, 300)]))


def test_sources_are_read_in_their_shares():
    text = Text(
        [RunSampler([np.tile([1, 5, 5], 9000)], 0.5), RunSampler([np.tile([1, 6, 6], 1000)], 0.5)], 3, 7
    )
    assert text.shares(0, most_passes=9) == pytest.approx([0.9, 0.1])
    assert text.shares(1, most_passes=9) == pytest.approx([0.5, 0.5])
    assert text.shares(1, most_passes=2) == pytest.approx([5 / 7, 2 / 7], abs=1e-3)
    counts = counts_in(text.batches(np.array([0.7, 0.3]), 300))
    assert counts[6] / counts[5:].sum() == pytest.approx(0.3, abs=0.02)


def talk_and_prose(weight_of_talk):
    """Half of the prose is like the talk: it has 5 5, and its own 7."""
    prose = [np.tile([1, 6, 6, 6], 4500), np.tile([1, 5, 5, 7], 4500)]
    return [RunSampler([np.tile([1, 5, 5, 5], 1000)], weight_of_talk), RunSampler(prose, 1 - weight_of_talk)]


def test_lookalikes_are_found_in_a_source_of_little_weight():
    counts = counts_in(Text(talk_and_prose(0.9), 3, 8).batches(np.array([0.5, 0.5]), 300, selected=1))
    assert counts[7] > 0.7 * counts[1]
    assert counts[6] == 0


@pytest.mark.parametrize("sources", [talk_and_prose(0.1), talk_and_prose(0.101), talk_and_prose(0)[1:]])
def test_where_weights_follow_sizes_all_the_text_is_alike(sources):
    selected = SelectedRuns(sources)
    sampled = np.concatenate(selected.sample(len(selected.ids), np.random.default_rng(0)))
    assert np.array_equal(np.sort(sampled), np.sort(selected.ids))
