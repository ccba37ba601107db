"""Finding the words of a text that should be checked, and those of them that are misspelt."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import regex

from rerank.text.language import APOSTROPHES
from rerank.text.tokens import LONGEST_WORD, Tokeniser

_RUN = regex.compile(r"(?P<line_end>[\n\r\v\f\x85\u2028\u2029])|\S+")
_ADDRESS = regex.compile(r"@|://|\\|\w_|_\w|\w\.\w|^\W{0,3}[#/]\w|/[^/]+/")
"""A run that holds a web or e-mail address, a path, a tag or a name from a program."""
_LETTERS = r"[\p{L}\p{Nd}--ʼ][\p{L}\p{M}\p{Nd}\u200c\u200d\u00ad\u2060--ʼ]*"
_WORD = regex.compile(rf"(?V1){_LETTERS}(?:[{APOSTROPHES}]{_LETTERS})*")
_CODE = regex.compile(r"\d.*\d|^(?=.*\d).{,3}$|^\d(?:st|nd|rd|th)")
"""Only a lone digit in a longer word can be a stray one."""
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u2060"))


class Span(NamedTuple):
    start: int
    end: int
    sentence_start: bool


def is_address(run: str) -> bool:
    return bool(_ADDRESS.search(run))


def visible(word: str) -> str:
    """The word without soft hyphens and word joiners."""
    return word if word.isascii() else word.translate(_INVISIBLE)


def misspelt_spans(
    text: str, tokeniser: Tokeniser, accepts: Callable[[str, bool], bool], is_common: Callable[[str], bool]
) -> list[Span]:
    """The misspelt words' spans. One takes in its neighbour if a stray space split a common word."""
    found: list[Span] = []
    earlier, earlier_is_right = None, True
    for span in _words(text, tokeniser):
        word = text[span.start : span.end]
        is_right = accepts(visible(word), span.sentence_start)
        if (
            earlier
            and not (is_right and earlier_is_right)
            and text[earlier.end : span.start] == " "
            and is_common(text[earlier.start : earlier.end] + word)
        ):
            found[len(found) - (not earlier_is_right) :] = [earlier._replace(end=span.end)]
            earlier = None
            continue
        if not is_right:
            found.append(span)
        earlier, earlier_is_right = span, is_right
    return found


def _words(text: str, tokeniser: Tokeniser) -> Iterator[Span]:
    sentence_start = True
    for run in _RUN.finditer(tokeniser.broken(text)):
        if run.lastgroup:
            sentence_start = True
            continue
        for word in () if is_address(run[0]) else _WORD.finditer(run[0]):
            if len(word[0]) <= LONGEST_WORD and not _CODE.search(word[0]):
                yield Span(run.start() + word.start(), run.start() + word.end(), sentence_start)
            sentence_start = False
        if not run[0][-1].isalnum():
            sentence_start |= tokeniser.cached_run(run[0][-LONGEST_WORD:]).ends_sentence
