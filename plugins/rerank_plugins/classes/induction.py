"""Inducing word classes by hard EM: words go together if they have like neighbours and like endings."""

from collections.abc import Sequence

import numpy as np

import rerank
from rerank import Array

_ROUNDS = 30
_ENDING_LETTERS = 3
_SMOOTHING = 0.1


def induce_classes(ids: Array, places: Array, keys: Sequence[str], count: int) -> Array:
    """A class below `count` for each key, by hard EM. Equal input gives equal classes.

    A class has a distribution over the class before, the class after, and the word's ending. The ending counts
    once for each word, so it decides only for rare ones.
    """
    size = len(keys)
    left, right, times = _bigrams(ids, places, edge=size)
    endings = np.unique([key[-_ENDING_LETTERS:] for key in keys], return_inverse=True)[1]
    # The commonest words each found a class, and all others start in the last. The edge has its own.
    ranks = np.argsort(np.argsort(-np.bincount(ids, minlength=size), kind="stable"))
    classes: Array = np.append(np.minimum(ranks, count - 1), count)
    rng = np.random.default_rng(0)
    for _ in rerank.show_progress(range(_ROUNDS), "Inducing word classes"):
        if len(empty := np.setdiff1d(np.arange(count), classes[left])):
            founders = np.argsort(-_misfits(left, right, times, classes, count), kind="stable")[: len(empty)]
            classes[founders] = empty[: len(founders)]
        fit = _fit_of_endings(endings, classes[:size], count)
        for own, other in ((left, right), (right, left)):
            neighbours, by_class = _neighbours(own, other, times, classes, count)
            fit += neighbours @ _log_shares(by_class).T
        # If all moved at once, neighbours would chase each other for ever.
        moving = np.flatnonzero(rng.random(size) < 0.5)
        classes[moving] = fit[moving].argmax(axis=1)
    return classes[:size]


def _bigrams(ids: Array, places: Array, edge: int) -> tuple[Array, Array, Array]:
    """The distinct pairs of neighbours, and how often each came. `edge` stands around each sentence."""
    ends = np.roll(places, -1) == 0
    left = np.concatenate([np.where(places > 0, np.roll(ids, 1), edge), ids[ends]], dtype=np.int64)
    right = np.concatenate([ids, np.full(ends.sum(), edge)])
    pairs, times = np.unique(left * (edge + 1) + right, return_counts=True)
    return pairs // (edge + 1), pairs % (edge + 1), times


def _neighbours(own: Array, other: Array, times: Array, classes: Array, count: int) -> tuple[Array, Array]:
    """How often each word, and each class, has each class on one side."""
    by_word = _crossed(own, classes[other], (len(classes), count + 1), times)
    return by_word[:-1], _crossed(classes[own], classes[other], (count + 1, count + 1), times)[:-1]


def _misfits(left: Array, right: Array, times: Array, classes: Array, count: int) -> Array:
    """What each word would gain from a class of its own."""
    gains: Array = np.zeros(len(classes) - 1)
    for own, other in ((left, right), (right, left)):
        neighbours, by_class = _neighbours(own, other, times, classes, count)
        gains += (neighbours * (_log_shares(neighbours) - _log_shares(by_class)[classes[:-1]])).sum(axis=1)
    return gains


def _log_shares(counts: Array) -> Array:
    smoothed = counts + np.float32(_SMOOTHING)
    shares: Array = np.log(smoothed / smoothed.sum(axis=1, keepdims=True))
    return shares


def _fit_of_endings(endings: Array, classes: Array, count: int) -> Array:
    """[word, class]: log P(class | ending), with the word itself left out."""
    others = _crossed(endings, classes, (endings.max() + 1, count))[endings]
    others[np.arange(len(classes)), classes] -= 1
    fit: Array = np.log(others + np.float32(_SMOOTHING))
    return fit


def _crossed(rows: Array, columns: Array, shape: tuple[int, int], times: Array | None = None) -> Array:
    counts = np.bincount(rows * shape[1] + columns, times, shape[0] * shape[1])
    return counts.reshape(shape).astype(np.float32)
