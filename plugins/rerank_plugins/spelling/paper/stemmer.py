"""The five stemming rules that the paper prints, and Snowball's stemmer in place of the other eighteen."""

import re
import threading

import Stemmer

_PULLI = "்"
_SIGNS = dict(zip("அஆஇஈஉஏஓ", ["", "ா", "ி", "ீ", "ு", "ே", "ோ"], strict=True))
_RULES = (
    "க் ச் த் ப் ற் ன் ஞ் வ்",
    "கள் மார்",
    "அன் ஆன் அள் ஆள் அர் ஆர் ஏன் அம் ஆம் ஏம் ஓம் ஆய் இர் ஈர் மின் ஏல் ஆல்",
    "ஆ ஏ ஓ",
    "உம்",
)
_GLIDE = re.compile("(?<=[ிீெேை])ய$|(?<=[ாுூொோ])வ$")
"""Stands between a word that ends in a vowel and a suffix that begins with one."""
_SUFFIXES = " ".join(_RULES).split()
_AS_SIGNS = "|".join(_SIGNS[suffix[0]] + suffix[1:] for suffix in _SUFFIXES if suffix[0] in _SIGNS)
"""A suffix's first vowel is written as a sign on the consonant before it."""
_AS_THEY_ARE = "|".join(suffix for suffix in _SUFFIXES if suffix[0] not in _SIGNS)
_SUFFIX = re.compile(f"(?<=..)(?:(?P<whole>{_AS_THEY_ARE})|(?<=[க-ஹ])(?:{_AS_SIGNS}))$")


class Stems:
    """One rule applies to a word: that with the longest suffix. Other languages have only Snowball's, if any."""

    def __init__(self, language_code: str) -> None:
        self._lock = threading.Lock()
        try:
            self._snowball = Stemmer.Stemmer(language_code, 0).stemWord
        except KeyError:
            self._snowball = str

    def of(self, word: str) -> str:
        if not (suffix := _SUFFIX.search(word)):
            with self._lock:
                return str(self._snowball(word))
        stem = word[: suffix.start()]
        if suffix["whole"]:
            return stem
        return stem[:-1] if _GLIDE.search(stem) else stem + _PULLI
