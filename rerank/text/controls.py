"""Characters that nobody sees: keeping them out of words, and away from terminals."""

import re

import regex

from rerank.text.language import standard_form

TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")

# Byte-order marks (joined files have them anywhere), soft hyphens and word joiners.
_INVISIBLE = ("\ufeff", "\u00ad", "\u2060")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
"""With Unicode's line ends, and the marks that reverse the text after them."""
_PILE_OF_MARKS = r"(\p{M}{30})\p{M}+"
"""NFC is quadratic in a run of combining marks. Unicode's stream-safe format stops at 30 too."""


def visible_text(text: str) -> str:
    """`text` without invisible characters and a terminal's colour codes."""
    if not text.isascii():
        for character in _INVISIBLE:
            text = text.replace(character, "")
    return TERMINAL_COLOUR.sub("", text) if "\x1b" in text else text


def storable(text: str, spared: str = "") -> str:
    """`text` in standard form, without control characters but those `spared`. It takes linear time."""
    if not text.isprintable():
        text = _CONTROL.sub(
            lambda found: found[0] if found[0] in spared else " " * found[0].isspace(), visible_text(text)
        )
    if len(text) > 30 and not text.isascii():
        text = regex.sub(_PILE_OF_MARKS, r"\1", text)
    return standard_form(text)


def printable(text: str) -> str:
    """`text` with each control character spelt as an escape, so that a terminal does not obey it."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)
