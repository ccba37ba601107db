"""What an experiment found. results.json is this, but for what depends on the cache."""

from dataclasses import dataclass
from typing import Any, Literal

from rerank.evaluation.bootstrap import Figure
from rerank.evaluation.metrics import METRICS, Metric
from rerank.evaluation.typist import ModeName
from rerank.experiments.design.systems import SweepPoint

TIMINGS = ("latency", "latency_p99")


@dataclass
class Example:
    """A test line on which a scorer made a difference."""

    scorer: str
    keys_saved: int
    """Against the same system with that scorer's weight at 0. Negative if it hurt."""
    text: str
    changes: list[tuple[int, int, int]]
    """The start and end of each word that it changed, and the keys saved on it."""


@dataclass
class Row:
    system: str
    baseline: str
    weights: list[dict[str, float]]
    """In each fold."""
    figures: dict[str, Figure]
    examples: list[Example]
    fitted: list[str]
    """The scorers whose weights were fitted."""
    sweep: SweepPoint | None
    cached_timing: bool
    """Whether an earlier run measured its latency."""


@dataclass
class Comparison:
    corpus: str
    mode: ModeName
    lines: int
    words: int
    rows: list[Row]

    def metrics(self) -> dict[str, Metric]:
        return {name: METRICS[self.mode][name] for name in self.rows[0].figures}

    def verdict(self, row: Row, name: str) -> Literal["better", "worse", "undecided"]:
        """Whether a row beats its baseline, at the 5% level."""
        own, metric = row.figures[name], METRICS[self.mode][name]
        if own.p is None or own.p >= 0.05 or not own.difference or not metric.better:
            return "undecided"
        return "better" if own.difference * metric.better > 0 else "worse"

    def is_cached(self, row: Row, name: str) -> bool:
        return row.cached_timing and name in TIMINGS

    def sweeps(self) -> dict[str, list[Row]]:
        """The rows of each system that has a sweep of two points or more."""
        rows: dict[str, list[Row]] = {}
        for row in self.rows:
            if row.sweep:
                rows.setdefault(row.sweep.system, []).append(row)
        return {name: points for name, points in rows.items() if len(points) > 1}

    def leading_metric(self) -> str:
        """The first metric by which one system can be better than another, or failing that the first."""
        metrics = self.metrics()
        return max(metrics, key=lambda name: abs(metrics[name].better))


@dataclass
class Signature:
    """All that the figures depend on. `id` is a hash of the rest, and of the plugins' code."""

    id: str
    versions: dict[str, str]
    code: str
    experiment: str
    data: dict[str, str]
    seed: int
    resamples: int
    rules: dict[str, str]


@dataclass
class Results:
    title: str
    signature: Signature
    corpora: dict[str, dict[str, dict[str, int]]]
    """Each part's `lines` and `words`, summed over folds; and the test's `sentences`, and those `shared`."""
    comparisons: list[Comparison]
    tables: dict[str, list[dict[str, Any]]]

    def winner(self, corpus: str) -> str:
        """The best system by the leading metric of the first mode; the earliest of equals."""
        comparison = next(each for each in self.comparisons if each.corpus == corpus)
        name = comparison.leading_metric()
        better = comparison.metrics()[name].better
        values = {row.system: row.figures[name].value for row in comparison.rows}
        merits = {
            system: -float("inf") if value is None else better * value for system, value in values.items()
        }
        return max(merits, key=merits.__getitem__)
