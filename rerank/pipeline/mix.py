# cython: language_level=3, annotation_typing=False
"""From each scorer's column to its share of the score, by one of two mixes. Compiled: mix.pxd has the C types."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

Mix = Callable[[Sequence[float], float], list[float]]

_ZERO = 1e-100
"""What a score of 0 counts as: it sinks a word, and the other scorers can still order such words."""


def as_scores(answer: Iterable[Any]) -> list[float] | None:
    """A plugin's answer as plain floats; or None if one is negative or no number, or their sum is not finite."""
    column, total = [], 0.0
    for value in answer:
        try:
            score = value if type(value) is float else math.fsum([value])  # `float` would take a str too.
        except (TypeError, ValueError, OverflowError):
            return None
        if score < 0:
            return None
        column.append(score)
        total += score
    return column if math.isfinite(total) else None


def linear(column: Sequence[float], weight: float) -> list[float]:
    """The thesis's linear mix: scores normalised over the list. A column of zeros has no opinion."""
    total = sum(column) or 1.0
    return [score / total * weight for score in column]


def loglinear(column: Sequence[float], weight: float) -> list[float]:
    shares = []
    for score in column:
        shares.append(weight * math.log(score or _ZERO))
    return shares


def add_to(totals: list[float], shares: list[float]) -> None:
    for at in range(len(totals)):
        totals[at] += shares[at]


MIXES: dict[str, Mix] = {"linear": linear, "loglinear": loglinear}
