"""Rescoring a short list by phonetic keys and other whole-word features, which no sum of edits can tell."""

import functools
import re
from collections.abc import Sequence

_TRUST_IN_EDITS = 0.8
_SOUNDS_OTHER, _ENDS_OTHER, _STRAY_LETTER = 0.85, 0.85, 0.7
_SAME_LETTERS, _OTHER_LETTERS = -0.9, 0.5
"""Fitted to held-out English pairs, and centred so that the word meant costs on average what its edits do."""


class Rescorer:
    def __init__(self, sounds: Sequence[Sequence[str]]) -> None:
        """`sounds` are patterns and their replacements, which in turn make a word's phonetic key."""
        self._rules = [(re.compile(pattern), sound) for pattern, sound in sounds]
        self._sound_of = functools.lru_cache(1 << 10)(self._phonetic_key)

    def cost(self, typed: str, meant: str, edits: float) -> float:
        """The error's cost, given that of its `edits`. It is just that in a language with no `sounds`."""
        if not self._rules:
            return edits
        return (
            _TRUST_IN_EDITS * edits
            + _SOUNDS_OTHER * (self._sound_of(typed) != self._sound_of(meant))
            + _ENDS_OTHER * (typed[-1] != meant[-1])
            + _STRAY_LETTER * len(set(typed) - set(meant))
            + (_SAME_LETTERS if sorted(typed) == sorted(meant) else _OTHER_LETTERS)
        )

    def _phonetic_key(self, word: str) -> str:
        for pattern, sound in self._rules:
            word = pattern.sub(sound, word)
        return word
