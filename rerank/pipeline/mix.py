"""The two mixes. Each turns one scorer's column into its share of the score, and the shares are added."""

from collections.abc import Callable, Sequence
from math import log

Mix = Callable[[Sequence[float], float], list[float]]

_ZERO = 1e-100
"""What a score of 0 counts as: it sinks a word, and the other scorers can still order such words."""


def linear(column: Sequence[float], weight: float) -> list[float]:
    """The thesis's: scores normalised over the list. A column of zeros has no opinion."""
    total = sum(column) or 1.0
    return [score / total * weight for score in column]


def loglinear(column: Sequence[float], weight: float) -> list[float]:
    return [weight * log(score or _ZERO) for score in column]


MIXES: dict[str, Mix] = {"linear": linear, "loglinear": loglinear}
