"""One system on one text in one mode: arithmetic on the cached columns."""

from dataclasses import dataclass, replace
from pathlib import Path

from rerank.evaluation import recording
from rerank.evaluation.typist import Typist
from rerank.experiments.steps import exact_length
from rerank.experiments.steps.cache import Result, Step
from rerank.experiments.steps.columns import Column, Lists
from rerank.experiments.steps.setups import Setup
from rerank.experiments.steps.splits import Text
from rerank.model.manifest import MixName, Weights
from rerank.training.one_weight import fit_added
from rerank.training.tuning import fit_weights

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
            setup.cache, replace(generators, mix="linear"), text, typist
        )  # Any mix has these lists.
        return cls(lists, {name: Column(setup.cache, setup.only([name]), lists) for name in setup.scorers})

    def results(self) -> tuple[recording.Recording, dict[str, recording.Column]]:
        return self.lists.recorded(), {
            name: recording.Column(**each.result()[0]) for name, each in self.columns.items()
        }


@dataclass(frozen=True)
class Fitting(Step):
    """Weights fitted on the dev text, as `rerank train` fits them."""

    scored: Scored
    given: Weights
    mix: MixName
    grid_steps: int | None
    held: Weights | None = None
    """With these, the `given` weights are fitted against their sum, as `rerank fit` does it."""
    label = "Fitting weights"

    def make(self, folder: Path, jobs: int | None) -> Result:
        if self.held:
            return {}, fit_added(*self.scored.results(), self.held, list(self.given), self.mix)
        return {}, fit_weights(*self.scored.results(), self.given, self.mix, self.grid_steps)


@dataclass(frozen=True)
class Weighting:
    given: Weights
    fitting: Fitting | None = None

    def weights(self) -> Weights:
        return self.given | (self.fitting.result()[1] if self.fitting else {})

    def fitted(self) -> list[str]:
        return list(self.fitting.given) if self.fitting else []


@dataclass(frozen=True)
class Cell(Step):
    """Counts for each word of the text, and its `line`."""

    scored: Scored
    weighting: Weighting
    label = "Typing"

    def make(self, folder: Path, jobs: int | None) -> Result:
        weights, (lists, columns) = self.weighting.weights(), self.scored.results()
        counts = {"line": lists.arrays["line"], "known": lists.arrays["in_vocabulary"]}
        counts |= lists.typist.counts(lists.trace(columns, weights))
        for name in weights.keys() - {"ngram", exact_length.NAME}:
            counts[WITHOUT + name] = lists.typist.counts(lists.trace(columns, weights | {name: 0.0}))["keys"]
        return {name: values.astype(float) for name, values in counts.items()}, {}
