"""What the tagger and the parser know just before a word."""

from typing import Any, NamedTuple

Values = Any
"""An int while typing, and an array with a value for each example while training. -1 stands for none."""

TAGS_REMEMBERED = 4
_MODULUS = (1 << 41) - 21


class Situation(NamedTuple):
    tags: tuple[Values, ...]
    """Of the last tokens, newest first."""
    last_part_tags: tuple[Values, ...]
    """The same, except for a token such as `don't`, where this is the tag of `n't`."""
    item_words: tuple[Values, ...]
    """Vocabulary ids of the stack's top three words, and then of its top two that have no head yet."""
    item_tags: tuple[Values, ...]
    item_labels: tuple[Values, ...]


def feature(kind: int, *values: Values) -> Values:
    """A number for a combination of values. Only arithmetic is used, so that one definition serves both uses."""
    key = kind + 1
    for value in values:
        key = (key * 1_000_003 + value + 1) % _MODULUS
    return key
