"""One system on one text in one mode: arithmetic on the cached columns."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rerank.experiments.steps import exact_length
from rerank.experiments.steps.cache import Result, Step
from rerank.experiments.steps.columns import Column, Lists
from rerank.experiments.steps.setups import Setup, Weights
from rerank.experiments.steps.splits import Text
from rerank.experiments.steps.typist import Typist
from rerank.model.arrays import Array
from rerank.model.manifest import InputMode
from rerank.training import tuning

WITHOUT = "keys without "
"""Before a scorer's name, names the counts of keys with its weight at 0."""


@dataclass(frozen=True)
class Scored:
    lists: Lists
    columns: dict[str, Column]

    @classmethod
    def of(cls, setup: Setup, text: Text, typist: Typist) -> "Scored":
        generators = setup.only(name for name, scorer in setup.scorers.items() if scorer.generates)
        lists = Lists(
            setup.workshop, replace(generators, mix="linear"), text, typist
        )  # Any mix has these lists.
        return cls(lists, {name: Column(setup.workshop, setup.only([name]), lists) for name in setup.scorers})

    def places(self, weights: Weights) -> Array:
        """How many words stand before the wanted one in each list. Sums and ties go just as in `suggest`."""
        lists = self.lists.result()[0]
        totals = np.zeros(len(lists["ids"]))
        for name, weight in weights.items():
            totals += self.columns[name].shares() * weight
        owner, index = _positions(lists["size"])
        offsets = np.arange(len(totals)) - index
        np.maximum.at(totals, offsets + lists["first"], totals.copy())
        wanted = lists["wanted"][owner]
        own = totals[offsets + wanted]
        ahead = (totals > own) | ((totals == own) & (index < wanted))
        return np.bincount(owner[ahead & _contenders(lists, index)], minlength=len(lists["size"]))


@dataclass(frozen=True)
class Fitting(Step):
    """Weights fitted on the dev text, as `rerank train` fits them."""

    scored: Scored
    given: Weights
    names: list[str]
    """Those whose weights are fitted."""
    grid_steps: int | None
    label = "Fitting weights"

    def make(self, folder: Path, jobs: int | None) -> Result:
        fitted = np.array([self.given[name] for name in self.names])
        lists, step = self._padded(), self.scored.lists
        if len(lists.wanted) and self.grid_steps:
            mode: InputMode = "keyboard" if step.typist.mode == "keyboard" else "keypad"
            fitted = tuning.grid_search(lists, mode, self.grid_steps)
        elif len(lists.wanted):
            fitted = tuning.learned_fit(lists, fitted, self.scored.columns[self.names[0]].setup.mix)
        return {}, dict(zip(self.names, fitted.round(3).tolist(), strict=True))

    def _padded(self) -> tuning.Lists:
        """Only the lists that offer a choice."""
        lists = self.scored.lists.result()[0]
        owner, index = _positions(lists["size"])
        kept = _contenders(lists, index)
        present = np.zeros((len(lists["size"]), lists["size"].max(initial=0)), bool)
        present[owner, index] = kept
        shares = np.zeros((*present.shape, len(self.names)), np.float32)
        for at, name in enumerate(self.names):
            shares[owner, index, at] = self.scored.columns[name].shares() * kept
        saving = lists["length"][lists["word"]] - lists["pressed"]
        choice = present.sum(axis=1) > 1
        return tuning.Lists(
            *(each[choice] for each in (shares, present, lists["wanted"], lists["word"], saving))
        )


@dataclass(frozen=True)
class Weighting:
    given: Weights
    fitting: Fitting | None = None

    def weights(self) -> Weights:
        return self.given | (self.fitting.result()[1] if self.fitting else {})


@dataclass(frozen=True)
class Cell(Step):
    """Counts for each word of the text, and its `line`."""

    scored: Scored
    weighting: Weighting
    label = "Typing"

    def make(self, folder: Path, jobs: int | None) -> Result:
        weights, typist = self.weighting.weights(), self.scored.lists.typist
        lists = self.scored.lists.result()[0]
        counts = typist.counts(lists, self.scored.places(weights)) | {"line": lists["line"]}
        for name in weights.keys() - {"ngram", exact_length.NAME}:
            counts[WITHOUT + name] = typist.counts(lists, self.scored.places(weights | {name: 0.0}))["keys"]
        return {name: values.astype(float) for name, values in counts.items()}, {}


def _positions(sizes: Array) -> tuple[Array, Array]:
    """Each candidate's list, and its index there."""
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return owner, np.arange(len(owner)) - (np.cumsum(sizes) - sizes)[owner]


def _contenders(lists: dict[str, Array], index: Array) -> Array:
    contenders: Array = (lists["allowed"] > 0) & (lists["first"] == index)
    return contenders
