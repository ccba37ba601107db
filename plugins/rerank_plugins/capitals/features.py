"""What the choice of a spelling is made from."""

import zlib
from collections.abc import Sequence

import rerank

UNITS_A_NAT = 12
"""Of a stored weight."""
_ENDING_LETTERS = 2

Place = tuple[str, str, bool]
"""The keys of the two tokens before a word, and whether the nearer has a capital inside its sentence."""


def place_after(tokens: Sequence[rerank.Token]) -> Place | None:
    """None where the word's capitals tell nothing of it, as after a quotation mark or a colon."""
    if not tokens or not ((last := tokens[-1]).is_word or last.key in ("<num>", ",")):
        return None
    earlier = tokens[-2].key if len(tokens) > 1 else ""
    return earlier, last.key, bool(earlier) and last.text[0].isupper() and last.key.partition("'")[0] != "i"


def features_of(key: str, place: Place) -> list[int]:
    """Hashes, always in the same order of kinds. Those without the word carry over from word to word."""
    earlier, last, capital = place
    described = (
        key,
        f"< {last}",
        f"- {last[-_ENDING_LETTERS:]} {capital}",
        f"{key} {capital}",
        f"{last} {key}",
        f"{earlier} {last} {key}",
    )
    return [zlib.crc32(each.encode(errors="replace")) for each in described]
