"""Checks of the arguments that a predictor is called with."""

import time
from numbers import Real
from typing import SupportsIndex

from rerank.errors import RerankError

_LONGEST_LIMIT = 1e9


def require_text(*texts: str) -> None:
    for text in texts:
        if not isinstance(text, str):
            raise RerankError("The text must be a str. Decode it first.")


def require_count(k: int) -> None:
    if not (type(k) is int or isinstance(k, SupportsIndex)) or k < 0:
        raise RerankError(f"k is {k!r}. Ask for a whole number of suggestions, 0 or more.")


def deadline_after(time_limit: float) -> float:
    """When a limit that starts now is up, on the monotonic clock."""
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not time_limit >= 0:
        raise RerankError(f"time_limit is {time_limit!r}. Give seconds, 0 or more, or None for no limit.")
    return time.monotonic() + float(min(time_limit, _LONGEST_LIMIT))
