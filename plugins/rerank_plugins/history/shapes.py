"""Whether a word fits what has been typed, for words that the model's vocabulary may lack."""

import functools
import unicodedata
from collections.abc import Callable, Iterable

import rerank

END = " "
"""Closes each shape, so that a whole word is a prefix like any other."""


class _Table(dict[int, str]):
    """For `str.translate`, filled as characters are met."""

    def __init__(self, convert: Callable[[str], str]) -> None:
        super().__init__({ord("\n"): "\n", ord("'"): ""})
        self._convert = convert

    def __missing__(self, code: int) -> str:
        self[code] = self._convert(chr(code))
        return self[code]


class Shape:
    """The least that must be pressed for a word: no apostrophes, and each letter as `convert` has it."""

    def __init__(self, convert: Callable[[str], str]) -> None:
        self._table = _Table(convert)
        self.of = functools.lru_cache(1 << 14)(self._of)

    def of_all(self, keys: Iterable[str]) -> list[str]:
        return [shape + END for shape in "\n".join([*keys, ""]).translate(self._table).split("\n")[:-1]]

    def _of(self, key: str) -> str:
        return key.translate(self._table) + END


class Shapes:
    """A model's shapes for the full keyboard and the keypad."""

    def __init__(self, host: rerank.Host) -> None:
        optional = host.language.optional_accents
        self._layout = host.layout
        self._apostrophe_key = host.layout.key_for("'") or "'"
        self.letters = Shape(
            lambda letter: unicodedata.normalize("NFD", letter)[0] if letter in optional else letter
        )
        self.digits = Shape(lambda letter: host.layout.key_for(letter) or "?")

    def matching(self, prefix: str, keys: str, completions: bool) -> tuple[Shape, str, Callable[[str], bool]]:
        """The shape to search by, how it begins for the words that may fit, and the test of one that does."""
        letters, digits = self.letters.of, self.digits.of
        closing = "" if completions else END
        bare = letters(prefix)[:-1]
        if not keys:
            if bare == prefix:
                wanted = prefix + closing
                return self.letters, wanted, lambda key: letters(key).startswith(wanted)
            return self.letters, bare + closing, lambda key: (key + END).startswith(prefix + closing)
        lead = digits(prefix)[:-1]
        # A key that has only the apostrophe is optional, like the apostrophe.
        optional = (
            self._apostrophe_key if self._layout.letters_by_key.get(self._apostrophe_key) == "'" else "'"
        )
        pressed = lead + keys.replace(optional, "") + closing

        def fits(key: str) -> bool:
            if not digits(key).startswith(pressed) or not letters(key).startswith(bare):
                return False
            return optional not in keys or (self._layout.keys_for(key[len(prefix) :]) or "").startswith(keys)

        return self.digits, pressed, fits
