"""What counts as a word here, and the classes that words are chosen by."""

import unicodedata
from enum import StrEnum

import regex

WORD = regex.compile(r"\p{L}[\p{L}\p{M}\u200c\u200d]*(?:'\p{L}[\p{L}\p{M}\u200c\u200d]*)*")


class WordClass(StrEnum):
    CLOSED = "closed"
    NOUN = "noun"
    VERB = "verb"
    ADJECTIVE = "adjective"
    ADVERB = "adverb"
    NAME = "name"
    UNCLASSED = "unclassed"


def standard(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text.replace("’", "'"))


def key_of(word: str) -> str:
    return word.replace("İ", "i").lower()
