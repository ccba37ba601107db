"""Percentile intervals and the paired bootstrap test, by resampling the test text's lines."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rerank.evaluation.metrics import Formula, Sums
from rerank.model.arrays import Array

_CELLS_AT_ONCE = 4_000_000


@dataclass
class Figure:
    """A metric's value and interval. None stands for what is undefined, or not estimated."""

    value: float | None
    low: float | None = None
    high: float | None = None
    difference: float | None = None
    """From the baseline's value."""
    p: float | None = None
    """Of a difference at least this large, if there were none."""
    difference_low: float | None = None
    difference_high: float | None = None


def resampled(by_line: Mapping[str, Mapping[str, Array]], resamples: int, seed: int) -> dict[str, Sums]:
    """Each system's sums: over the text itself, and then over each resample. All get the same lines."""
    names = [(system, name) for system, counts in by_line.items() for name in counts]
    table = np.array([by_line[system][name] for system, name in names])
    rng, lines = np.random.default_rng(seed), table.shape[1]
    sums = [table.sum(axis=1)[None]]
    at_once = max(1, _CELLS_AT_ONCE // lines)
    for done in range(0, resamples, at_once):
        draws = rng.integers(lines, size=(min(at_once, resamples - done), lines))
        times_drawn = np.array([np.bincount(row, minlength=lines) for row in draws], float)
        # Unlike a matrix product, this sums in one order whatever the number of threads.
        sums.append(np.einsum("rl,cl->rc", times_drawn, table))
    columns = dict(zip(names, np.concatenate(sums).T, strict=True))
    return {system: {name: columns[system, name] for name in counts} for system, counts in by_line.items()}


def estimate(formula: Formula, own: Sums, baseline: Sums) -> Figure:
    """A figure with its interval and its test against the baseline. Undefined resamples are passed over."""
    with np.errstate(all="ignore"):
        values = formula(own, baseline)
        differences = values - formula(baseline, baseline)
    if not np.isfinite(values[0]):
        return Figure(None)
    figure = Figure(float(values[0]))
    figure.low, figure.high = _interval(values[1:])
    if np.isfinite(seen := differences[0]):
        # Shifted to a mean of no difference. Ties count, so that a system against itself gets 1.
        under_null = differences[1:][np.isfinite(differences[1:])] - seen
        figure.difference = float(seen)
        figure.difference_low, figure.difference_high = _interval(differences[1:])
        figure.p = float(1 + np.sum(np.abs(under_null) >= abs(seen))) / (1 + len(under_null))
    return figure


def _interval(resamples: Array) -> tuple[float | None, float | None]:
    defined = resamples[np.isfinite(resamples)]
    low, high = np.percentile(defined, [2.5, 97.5]).tolist() if len(defined) else (None, None)
    return low, high
