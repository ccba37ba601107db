"""Whether a word fits what has been typed, for words that the model's vocabulary may lack."""

import functools
import unicodedata
from collections.abc import Callable
from operator import methodcaller
from typing import NamedTuple

import rerank

END = " "
"""Closes each shape, so that a whole word is a prefix like any other."""

Shape = Callable[[str], str]
"""From a key to the plainest way to type it: with no apostrophes or optional accents, and with ss for ß."""


class Match(NamedTuple):
    shape: Shape
    beginning: str
    """Of the shape of each word that may fit."""
    fits: Callable[[str], bool]
    plainly_fits: Callable[[str], bool]
    """Quicker, and may miss a word whose apostrophe or accent was left out."""


class _KeyTable(dict[int, str]):
    """The key of each letter, for `str.translate`, filled as letters are met."""

    def __init__(self, key_for: Callable[[str], str | None]) -> None:
        super().__init__({ord("'"): "", ord("-"): ""})
        self._key_for = key_for

    def __missing__(self, code: int) -> str:
        self[code] = self._key_for(chr(code)) or "?"
        return self[code]


class Shapes:
    def __init__(self, host: rerank.Host) -> None:
        self._layout = layout = host.layout
        bare = {letter: unicodedata.normalize("NFD", letter)[0] for letter in host.language.optional_accents}
        letters, digits = (
            str.maketrans({**host.language.spelt_out, **bare, "'": ""}),
            _KeyTable(layout.key_for),
        )
        self.letters: Shape = lambda key: (
            (key.replace("'", "") if key.isascii() else key.translate(letters)) + END
        )
        self.digits: Shape = lambda key: key.translate(digits) + END
        # A key that has only the apostrophe is optional, like the apostrophe.
        self._optional_key = layout.punctuation_key or "'"
        self.match = functools.lru_cache(1 << 12)(self._match)

    def _match(self, prefix: str, keys: str, completions: bool) -> Match:
        closing = "" if completions else END
        bare = self.letters(prefix).removesuffix(END)
        if keys:
            pressed = self.digits(prefix).removesuffix(END) + keys.replace(self._optional_key, "") + closing

            def fits(key: str) -> bool:
                if not self.digits(key).startswith(pressed) or not self.letters(key).startswith(bare):
                    return False
                spelled = self._layout.keys_for(key[len(prefix) :]) if self._optional_key in keys else keys
                return (spelled or "").startswith(keys)

            return Match(self.digits, pressed, fits, fits)
        plainly: Callable[[str], bool] = methodcaller("startswith", prefix) if completions else prefix.__eq__
        if bare != prefix:
            return Match(self.letters, bare + closing, plainly, plainly)
        return Match(
            self.letters, bare + closing, lambda key: self.letters(key).startswith(bare + closing), plainly
        )
