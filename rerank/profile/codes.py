"""Counting the uses of codes and long numbers, which are stored only from their third."""

import hashlib
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

Query = Callable[[str, Sequence[object]], list[Any]]

USES_IN_WAITING = 2
_DIGEST_BYTES = 3
"""So short that a card number shares its digest with millions of others."""


def digest(key: str) -> int:
    return int.from_bytes(hashlib.sha256(key.encode()).digest()[:_DIGEST_BYTES])


def counted_uses(query: Query, key: str) -> int:
    return sum(count for (count,) in query("SELECT count FROM codes WHERE digest = ?", [digest(key)]))


class CodeTally:
    """The uses of codes in a text. `earlier` gives those before it, from a code's key and its words' keys."""

    def __init__(self, earlier: Callable[[str, Sequence[str]], int]) -> None:
        self.uses: Counter[str] = Counter()
        self._earlier = earlier

    def admits(self, key: str, words: Sequence[str]) -> bool:
        """Count a use, and say whether it may be stored."""
        self.uses[key] += 1
        return self._earlier(key, words) + self.uses[key] > USES_IN_WAITING
