"""Cutting a text into the sentences and the words that a profile stores, in linear time."""

import re
from collections.abc import Iterator, Sequence

import regex

from rerank.text.controls import storable
from rerank.text.tokens import LONGEST_WORD, Run, Token, Tokeniser

_MOST_RUNS = 200
"""A longer sentence is read in parts."""
_LONGEST_RUN = 1000
_LONGEST_CACHED_RUN = 32
_TOO_LONG = "x" * (LONGEST_WORD + 1)

_RUN = re.compile(r"\S+")
_ALPHANUMERIC = r"[\p{L}\p{M}\p{N}]"
_CAPITALISED = r"\p{Lu}(?:'\p{Lu})?\p{Ll}[\p{L}\p{M}]*"
_COMPOUND = regex.compile(
    rf"""(?x) \p{{P}}* (
        [\w.+-]+@[\w-]+(?:\.[\w-]+)+
        | (?=.*\p{{N}})(?=.*\p{{L}}){_ALPHANUMERIC}+
        | (?=(?:-?\d){{7}})\d+(?:-\d+)+
        | {_CAPITALISED}(?:(?:-\p{{Ll}}+)*-{_CAPITALISED})+(?:'s)?
    ) \p{{P}}*"""
)
"""An e-mail address, a code, a phone number or a hyphenated name: tokens that are only of use together."""


def sentences(text: str, tokeniser: Tokeniser) -> Iterator[list[str]]:
    """The runs of each sentence, in standard form."""
    for line in tokeniser.lines(text):
        runs = []
        for found in _RUN.finditer(storable(line)):
            run = found[0] if len(found[0]) <= _LONGEST_RUN else _TOO_LONG
            runs.append(run)
            if _read(run, tokeniser).ends_sentence or len(runs) == _MOST_RUNS:
                yield runs
                runs = []
        if runs:
            yield runs


def units(run: str, tokeniser: Tokeniser) -> Sequence[Token]:
    """A run's tokens, with a compound as one word."""
    tokens = _read(run, tokeniser).tokens
    if len(tokens) > 1 and len(run) <= 2 * LONGEST_WORD and (compound := _COMPOUND.fullmatch(run)):
        before, after = (tokeniser.run(part).tokens for part in run.split(compound[1], 1))
        return (*before, Token(compound[1], tokeniser.language.fold(compound[1]), True), *after)
    return tokens


def _read(run: str, tokeniser: Tokeniser) -> Run:
    return tokeniser.cached_run(run) if len(run) <= _LONGEST_CACHED_RUN else tokeniser.run(run)
