"""The options that shape training. docs/neural.md explains each."""

from collections.abc import Mapping
from dataclasses import dataclass

import rerank

_WIDEST = 4096
"""Beyond this, the sums of `quantised.py` could overflow."""


@dataclass(frozen=True)
class Settings:
    dimensions: int
    cells: int
    words: int
    passes: float
    closing_passes: float
    treebanks: Mapping[str, float]

    def __post_init__(self) -> None:
        for name, most in ("dimensions", _WIDEST), ("cells", _WIDEST), ("words", 1_000_000):
            if type(size := getattr(self, name)) is not int or not 0 < size <= most:
                raise rerank.RerankError(f"neural's {name} is {size!r}. Give a whole number, 1 to {most:,}.")
        for name in "passes", "closing_passes":
            if not _is_amount(passes := getattr(self, name)):
                raise rerank.RerankError(
                    f"neural's {name} is {passes!r}. Give a number above 0, up to 1,000."
                )
        if not isinstance(self.treebanks, Mapping) or not all(map(_is_amount, self.treebanks.values())):
            raise rerank.RerankError(
                'neural\'s treebanks must give each file a weight: { "a.conllu" = 0.1 }.'
            )


def _is_amount(value: object) -> bool:
    return isinstance(value, int | float) and 0 < value <= 1000
