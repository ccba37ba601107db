"""Fitting one scorer's weight against the rest of a model, whose total counts as one column."""

from collections.abc import Mapping, Sequence

import numpy as np

from rerank.evaluation.paired import Counts
from rerank.evaluation.recording import Column, Recording
from rerank.evaluation.typist import Typist
from rerank.model.arrays import Array
from rerank.model.manifest import InputMode, MixName, Weights
from rerank.pipeline.assembly import Assembly
from rerank.training.tuning import fit_weights

DEV_WORDS = 8000
"""Enough for one weight."""


def fit_added(
    lists: Recording,
    columns: Mapping[str, Column],
    given: Weights,
    names: Sequence[str],
    mix: MixName,
    words: Array | None = None,
) -> Weights:
    """Weights for `names`, from a start at 0, with the other columns held at their `given` ones."""
    rest = np.zeros(lists.starts[-1])
    for name in columns:
        if name not in names:
            rest += columns[name].shares * given[name]
    free = {"": Column(rest, np.empty((0, 2), np.int32))} | {name: columns[name] for name in names}
    fitted = fit_weights(lists, free, {"": 1.0} | dict.fromkeys(names, 0.0), mix, words=words)
    return {name: fitted[name] for name in names}


class OneWeight:
    """A text's lists in one mode, scored once, in which only the weight of `name` varies."""

    def __init__(self, assembly: Assembly, name: str, mode: InputMode, k: int, lines: Sequence[str]) -> None:
        manifest = assembly.host.manifest
        self._name, self._mix, self._given = name, manifest.mix, manifest.weights[mode]
        ranker = assembly.ranker(self._given | {name: 1.0})
        self._lists = Recording.of(ranker, Typist(mode, k), lines)
        self._columns = self._lists.columns_of(ranker)
        self._is_odd = self._lists.arrays["line"] % 2 == 1

    def fitted(self, words: Array | None = None) -> float:
        """The weight that makes the wanted words likeliest: all of them, or those of a mask."""
        return fit_added(self._lists, self._columns, self._given, [self._name], self._mix, words)[self._name]

    def counts(self, weight: float) -> Counts:
        return self._lists.typist.counts(self._lists.trace(self._columns, self._given | {self._name: weight}))

    def cross_fitted_counts(self) -> Counts:
        """The odd lines at the weight that the even ones give, and the other way round."""
        by_odd, by_even = (self.counts(self.fitted(half)) for half in (self._is_odd, ~self._is_odd))
        return {name: np.where(self._is_odd, by_even[name], by_odd[name]) for name in by_odd}
