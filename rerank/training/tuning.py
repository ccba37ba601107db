"""Fitting the scorers' weights: score the dev text's lists once, then search the cached columns."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rerank.errors import RerankError, import_extra
from rerank.evaluation.typists import words_of
from rerank.model.arrays import Array
from rerank.model.manifest import InputMode, Manifest, MixName
from rerank.pipeline.predictor import Predictor
from rerank.progress import show_progress
from rerank.text.reader import read_files

_TREEBANK_TEXT = "# text = "
_SHOWN = 5
_MOST_WORDS = 20_000
_GRID_STEPS = 10
_MOST_GRID_POINTS = 5000
_PULL_TO_GIVEN = 2.0
"""An L2 penalty in nats, so that a short dev text moves the weights little."""


@dataclass
class Lists:
    """The lists in which a typist could find the wanted word, padded to one length."""

    shares: Array
    """[list, candidate, scorer]: each scorer's share of the score at a weight of 1."""
    present: Array
    """[list, candidate]"""
    wanted: Array
    """[list]: which candidate is wanted."""
    word: Array
    """[list]: which word of the text it is for."""
    saving: Array
    """[list]: the keys that a pick from it saves."""

    def places(self, weights: Array) -> Array:
        """How many candidates stand before the wanted one in each list."""
        scores = np.where(self.present, self.shares @ weights, -np.inf)
        own = np.take_along_axis(scores, self.wanted[:, None], axis=1)
        earlier = np.arange(scores.shape[1]) < self.wanted[:, None]
        places: Array = ((scores > own) | ((scores == own) & earlier)).sum(axis=1)
        return places

    def cost(self, weights: Array, mode: InputMode) -> float:
        """Key presses, up to a constant."""
        places = self.places(weights)
        if mode == "keypad":
            return float(places.sum())
        best = np.zeros(self.word.max() + 1)
        np.maximum.at(best, self.word, self.saving * (places < _SHOWN))
        return -float(best.sum())


def read_tuning_lines(paths: Iterable[Path], language: str) -> list[str]:
    """Of a CoNLL-U file, the sentences as its comments give them."""
    lines = []
    for path in paths:
        for file in map(list, read_files(path, language=language)):
            texts = [line.removeprefix(_TREEBANK_TEXT) for line in file if line.startswith(_TREEBANK_TEXT)]
            lines += texts if texts and any(line.count("\t") == 9 for line in file) else file
    return lines


def fit_weights(
    predictor: Predictor,
    lines: Sequence[str],
    names: Sequence[str],
    given: Array,
    mode: InputMode,
    manifest: Manifest,
    method: str,
) -> Array:
    """Weights for `names`, from at most `_MOST_WORDS` spread over the lines."""
    step = 1 + sum(len(line.split()) for line in lines) // _MOST_WORDS
    lists = score_lists(predictor, lines[::step], names, mode, manifest.candidates)
    if lists is None:
        return given
    return grid_search(lists, mode) if method == "grid" else learned_fit(lists, given, manifest.mix)


def score_lists(
    predictor: Predictor, lines: Sequence[str], names: Sequence[str], mode: InputMode, length: int
) -> Lists | None:
    """`predictor` has each of `names` at a weight of 1. None if the text offers no choice to learn from."""
    found = []
    words = [pair for line in lines for pair in words_of(line)]
    for index, (before, word) in enumerate(show_progress(words, f"Scoring the dev text ({mode})")):
        wanted = predictor.language.fold(word)
        for text, keys, saving in _keystrokes(predictor, before, word, mode):
            listed = predictor.suggest(text, length, keys=keys, completions=keys is None)
            offered = [predictor.language.fold(suggestion.word) for suggestion in listed]
            if wanted in offered and len(listed) > 1:
                shares = np.array(
                    [[each.parts.get(name, 0) for name in names] for each in listed], np.float32
                )
                found.append((shares, offered.index(wanted), index, saving))
            if len(listed) <= _SHOWN:
                break
    if not found:
        return None
    columns, *rest = zip(*found, strict=True)
    present = np.arange(length) < np.array([len(shares) for shares in columns])[:, None]
    padded = np.zeros((*present.shape, len(names)), np.float32)
    padded[present] = np.concatenate(columns)
    return Lists(padded, present, *map(np.array, rest))


def grid_search(lists: Lists, mode: InputMode, steps: int = _GRID_STEPS) -> Array:
    """The thesis's: every way to share a total weight of 1 in equal steps, for the fewest key presses."""
    scorers = lists.shares.shape[2]
    slots = steps + scorers - 1
    if math.comb(slots, scorers - 1) > _MOST_GRID_POINTS:
        raise RerankError(f'The grid is too large for {scorers} scorers. Use the method "learned".')
    cuts = list(itertools.combinations(range(slots), scorers - 1))[::-1]
    grid = [(np.diff([-1, *cut, slots]) - 1) / steps for cut in cuts]
    best: Array = min(
        show_progress(grid, "Searching the grid"),
        key=lambda weights: lists.cost(weights.astype(np.float32), mode),
    )
    return best


def learned_fit(lists: Lists, given: Array, mix: MixName) -> Array:
    """The weights, none negative, that make the wanted words likeliest in their lists. The first keeps its own."""
    optimize = import_extra("scipy.optimize", "train")
    shares = lists.shares.astype(float)
    of_wanted = shares[np.arange(len(shares)), lists.wanted]
    column_sums = shares.sum(axis=1)

    def loss_and_gradient(weights: Array) -> tuple[float, Array]:
        if mix == "linear":
            own, total = of_wanted @ weights + 1e-12, column_sums @ weights + 1e-12
            loss = np.log(total / own).sum()
            gradient = (column_sums / total[:, None] - of_wanted / own[:, None]).sum(axis=0)
        else:
            scores = np.where(lists.present, shares @ weights, -np.inf)
            totals = np.logaddexp.reduce(scores, axis=1)
            loss = (totals - of_wanted @ weights).sum()
            gradient = np.einsum("lc,lcs->s", np.exp(scores - totals[:, None]), shares) - of_wanted.sum(
                axis=0
            )
        pull = _PULL_TO_GIVEN * (weights - given)
        return float(loss + pull @ (weights - given) / 2), gradient + pull

    bounds = [(1e-3, None)] + [(0, None)] * (len(given) - 1)
    weights: Array = optimize.minimize(loss_and_gradient, given, jac=True, method="L-BFGS-B", bounds=bounds).x
    return weights * float((given[0] or 1) / weights[0])


def _keystrokes(
    predictor: Predictor, before: str, word: str, mode: InputMode
) -> Iterator[tuple[str, str | None, int]]:
    if mode == "keyboard":
        yield from ((before + word[:typed], None, len(word) - typed) for typed in range(len(word)))
    elif keys := predictor.layout.keys_for(predictor.language.fold(word)):
        yield before, keys, 0
