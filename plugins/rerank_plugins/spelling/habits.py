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
    changes: Sequence[Sequence[str]] = ()
    compounds: bool = False
    no_triples: bool = False
    no_accent: float = 1.0
    no_apostrophe: float = 1.0
    impossible: str = ""
    variants: Sequence[Sequence[str]] = ()

    def neighbours(self) -> Iterator[tuple[str, str]]:
        """Each pair of keys that touch, in one order."""
        for row, below in zip(self.keyboard, [*self.keyboard[1:], ""], strict=True):
            for at, key in enumerate(row):
                yield from ((key, other) for other in row[at + 1 : at + 2] + below[max(at - 1, 0) : at + 1])

    def chance_of(self, typed: str, key: str) -> float:
        """The chance that a word is begun so, where the typing fits it with or without its marks."""
        if key.startswith(typed):
            return 1.0
        return self.no_apostrophe if key.count("'", 0, len(typed)) > typed.count("'") else self.no_accent

    def joints(self) -> list[Joint]:
        linked = [Joint("", link) for link in self.links if link]
        return [Joint(lost, "") for lost in self.stem_ends] + linked + [Joint(*pair) for pair in self.changes]

    @property
    def weighs_marks(self) -> bool:
        return self.no_accent < 1 or self.no_apostrophe < 1

    @property
    def above_space(self) -> str:
        return self.keyboard[-1][2:7]


@functools.cache
def habits_of(language_code: str) -> Habits:
    languages = tomllib.loads(Path(__file__).with_name("languages.toml").read_text("utf-8"))
    return Habits(**languages["default"] | languages.get(language_code, {}))
