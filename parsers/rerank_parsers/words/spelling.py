"""How spellings are compared and numbered."""

import re
import unicodedata
from bisect import bisect_left
from zlib import crc32

_APOSTROPHES = str.maketrans("’‘ʼ´", "''''")
_DOTLESS_I = re.compile(r"(?i)(tr|az)\b")


def fold(text: str, language: str) -> str:
    """`text` in lower case and NFC, with one kind of apostrophe."""
    if "I" in text and _DOTLESS_I.match(language.replace("_", "-")):
        text = unicodedata.normalize("NFC", text).replace("I", "ı")
    if text.isascii():
        return text.lower()
    text = unicodedata.normalize("NFC", text).translate(_APOSTROPHES).replace("İ", "i")
    return unicodedata.normalize("NFC", text.lower().replace("ς", "σ"))


def text_id(text: str) -> int:
    """A number below 2³¹ that stands for `text`, so that models need store no vocabulary."""
    return crc32(text.encode("utf-8", "surrogatepass")) >> 1


def find_id(ids: memoryview, wanted: int) -> int:
    """The place of `wanted` among sorted `ids`, or -1."""
    place = bisect_left(ids, wanted)
    return place if place < len(ids) and ids[place] == wanted else -1
