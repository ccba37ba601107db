# cython: language_level=3, annotation_typing=False, auto_pickle=False
"""From each scorer's column to its share of the score, by one of two mixes. Compiled: mix.pxd has the C types."""

import math
from array import array
from collections.abc import Callable, Sequence
from typing import Any

Mix = Callable[[Sequence[float], float], list[float]]

_ZERO = 1e-100
"""What a score of 0 counts as: it sinks a word, and the other scorers can still order such words."""
_NO_SHARE = array("d", [0])


def as_scores(answer: list[Any]) -> list[float] | None:
    """A plugin's answer as plain floats; or None if one is negative or no number, or their sum is not finite."""
    column, total = answer[:], 0.0
    for at in range(len(column)):
        if type(column[at]) is not float:
            try:
                column[at] = math.fsum([column[at]])  # `float` would take a str too.
            except (TypeError, ValueError, OverflowError):
                return None
        score = column[at]
        if score < 0:
            return None
        total += score
    return column if math.isfinite(total) else None


def linear(column: Sequence[float], weight: float) -> list[float]:
    """The thesis's linear mix: scores normalised over the list. A column of zeros has no opinion."""
    total = sum(column) or 1.0
    return [score / total * weight for score in column]


def loglinear(column: Sequence[float], weight: float) -> list[float]:
    return [_log_share(score, weight) for score in column]


def _log_share(score: float, weight: float) -> float:
    return weight * math.log(score or _ZERO)


class Tally:
    """The scorers' shares in one list. They stay C doubles, since only those of the words shown are asked for."""

    def __init__(self, mix: Mix, size: int, most_scorers: int) -> None:
        self.mix, self.size = mix, size
        self.names: list[str] = []
        self.shares = _NO_SHARE * (size * most_scorers)

    def add(self, name: str, column: list[float], weight: float) -> None:
        start = len(self.names) * self.size
        self.names.append(name)
        if self.mix is MIXES["loglinear"]:
            for at in range(self.size):
                self.shares[start + at] = _log_share(column[at], weight)
        else:
            for at, share in enumerate(self.mix(column, weight)):
                self.shares[start + at] = share

    def credit(self, name: str, at: int, gain: float) -> None:
        start = self.names.index(name) * self.size
        self.shares[start + at] += gain

    def totals(self) -> list[float]:
        totals = []
        for at in range(self.size):
            total = 0.0
            for row in range(len(self.names)):
                total += self.shares[row * self.size + at]
            totals.append(total)
        return totals

    def parts(self, at: int) -> dict[str, float]:
        """One candidate's share from each scorer."""
        parts = {}
        for row in range(len(self.names)):
            parts[self.names[row]] = self.shares[row * self.size + at]
        return parts


MIXES: dict[str, Mix] = {"linear": linear, "loglinear": loglinear}
