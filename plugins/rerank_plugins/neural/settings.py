"""The options that shape training. docs/reference/neural.md explains each."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from msgspec import Meta

Width = Annotated[int, Meta(ge=1, le=4096)]
"""Beyond this, the sums of `quantised.py` could overflow."""
Amount = Annotated[float, Meta(gt=0, le=1000)]


@dataclass(frozen=True)
class Settings:
    dimensions: int
    cells: int
    words: int
    passes: float
    closing_passes: float
    treebanks: Mapping[str, float]
