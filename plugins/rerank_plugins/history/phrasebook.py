"""Finding a learned sentence by its initials, or by a rare word in it."""

import functools
import re
from collections.abc import Callable
from typing import NamedTuple

import rerank

_REPEATED, _NEWEST = 500, 200
"""How many sentences are searched."""
_LETTERS_FOR_INITIALS = 3
_LETTERS_FOR_A_WORD = 4
_LONGEST_SKIPPED = 3
"""People leave out the initials of words as short as this."""
_RARE = 5e-4


class Sentence(NamedTuple):
    text: str
    uses: int
    key: str
    """Its folded tokens, each followed by a space."""


class Phrasebook:
    """The sentences as they stood at one moment. They are read when first needed."""

    def __init__(self, host: rerank.Host, frequency: Callable[[str], float]) -> None:
        self._host = host
        self._frequency = frequency

    def find(self, context: rerank.Context) -> Sentence | None:
        """The most used sentence that the first letters typed of a sentence may stand for."""
        typed = context.prefix
        if len(typed) < _LETTERS_FOR_INITIALS:
            return None
        if not self._host.vocabulary.id_of(typed):
            is_no_word = not any(start < end for start, end in self._host.matching_ids(context))
            for sentence in self._sentences:
                is_due = sentence.key[0] == typed[0] and (is_no_word or sentence.uses > 1)
                if is_due and _are_initials(typed, sentence.key):
                    return sentence
        if len(typed) >= _LETTERS_FOR_A_WORD:
            begun = f" {typed}"
            for sentence in self._sentences:
                if begun in sentence.key and self._has_rare_word(sentence.key, typed):
                    return sentence
        return None

    @functools.cached_property
    def _sentences(self) -> list[Sentence]:
        rows = self._host.profile.phrases((), _REPEATED) + self._host.profile.newest_phrases(_NEWEST)
        return [Sentence(text, uses, key) for key, text, uses, _ in rows]

    def _has_rare_word(self, key: str, typed: str) -> bool:
        words = (word for word in key.split() if word.startswith(typed))
        return any(not self._host.vocabulary.id_of(word) or self._frequency(word) < _RARE for word in words)


def _are_initials(typed: str, key: str) -> bool:
    words = [word for word in key.split() if word[0].isalnum()]
    if not len(typed) <= len(words) < 2 * len(typed):
        return False
    initials = "".join(re.escape(word[0]) + "?" * (len(word) <= _LONGEST_SKIPPED) for word in words)
    return bool(re.fullmatch(initials, typed))
