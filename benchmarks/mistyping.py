"""Synthetic typing errors. They are drawn evenly, and know nothing of rerank's error model."""

import random
import unicodedata
from collections.abc import Sequence

import regex

letters_of = regex.compile(r"\X").findall

_WORD = regex.compile(r"\p{L}[\p{L}\p{M}]*")
_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_PLACES = {
    key: (column + 0.4 * row, row) for row, keys in enumerate(_ROWS) for column, key in enumerate(keys)
}


def one_slip(word: str, alphabet: Sequence[str], rng: random.Random) -> str:
    """A grapheme is changed, dropped, added or swapped with the next, anywhere in the word."""
    letters = letters_of(word)
    at, other = rng.randrange(len(letters)), rng.choice(alphabet)
    kind = rng.choice(["change", "add", "drop", "swap"][: 4 if len(letters) > 1 else 2])
    if kind == "swap":
        at = min(at, len(letters) - 2)
        letters[at : at + 2] = letters[at + 1], letters[at]
    elif kind == "add":
        letters.insert(rng.randint(0, len(letters)), other)
    else:
        letters[at] = other if kind == "change" else ""
    return "".join(letters)


def with_slips(
    lines: Sequence[str], rate: float, rng: random.Random
) -> tuple[list[str], list[tuple[str, str, str]]]:
    """The lines with slips in that share of their words; and each slip, its word and the text before it."""
    alphabet = sorted(
        {letter for line in lines for word in _WORD.findall(line.lower()) for letter in letters_of(word)}
    )
    script = _script(max(alphabet, key="".join(lines).count))
    alphabet = [letter for letter in alphabet if _script(letter) == script]
    cases = []

    def slip(word: regex.Match[str]) -> str:
        if _script(word[0]) != script or rng.random() >= rate:
            return word[0]
        if (typed := one_slip(word[0], alphabet, rng)) != word[0]:
            cases.append((typed, word[0], word.string[: word.start()]))
        return typed

    return [_WORD.sub(slip, line) for line in lines], cases


def _script(text: str) -> str:
    return unicodedata.name(text[0], "").partition(" ")[0]


def mistyped(word: str, rate: float, rng: random.Random, nearby: bool) -> str:
    """Each letter may be changed, dropped, swapped or followed by another: a key `nearby`, or any key."""
    letters, typed = list(word), ""
    while letters:
        letter = letters.pop(0)
        if letter.lower() not in _PLACES or rng.random() >= rate:
            typed += letter
            continue
        x, y = _PLACES[letter.lower()]
        keys = [
            key
            for key, (u, v) in _PLACES.items()
            if 0 < (u - x) ** 2 + (v - y) ** 2 < (1.5 if nearby else 999)
        ]
        other, kind = rng.choice(keys), rng.choice(["change", "add", "drop", "swap"])
        if kind == "swap" and letters:
            typed += letters.pop(0) + letter
        elif kind != "drop":
            typed += letter + other if kind == "add" else other
    return typed
