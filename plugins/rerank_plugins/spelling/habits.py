"""What is known of a language's spelling before any training. languages.toml explains the fields."""

import functools
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple


class Joint(NamedTuple):
    """What a word loses as the first part of a compound, and what it gains."""

    lost: str
    link: str


class Habits(NamedTuple):
    keyboard: Sequence[str]
    alike: str = ""
    first_letter: float = 0.0
    sounds: Sequence[Sequence[str]] = ()
    beam: float = 12.0
    endings: Sequence[str] = ()
    stem_ends: Sequence[str] = ()
    links: Sequence[str] = ()
    compounds: bool = False
    no_triples: bool = False
    impossible: str = ""
    variants: Sequence[Sequence[str]] = ()

    def neighbours(self) -> Iterator[tuple[str, str]]:
        """Each pair of keys that touch, in one order."""
        for row, below in zip(self.keyboard, [*self.keyboard[1:], ""], strict=True):
            for at, key in enumerate(row):
                yield from ((key, other) for other in row[at + 1 : at + 2] + below[max(at - 1, 0) : at + 1])

    def joints(self) -> list[Joint]:
        linked = [Joint("", link) for link in self.links if link]
        return [Joint(lost, "") for lost in self.stem_ends] + linked

    @property
    def above_space(self) -> str:
        return self.keyboard[-1][2:7]


@functools.cache
def habits_of(language_code: str) -> Habits:
    languages = tomllib.loads(Path(__file__).with_name("languages.toml").read_text("utf-8"))
    return Habits(**languages["default"] | languages.get(language_code, {}))
