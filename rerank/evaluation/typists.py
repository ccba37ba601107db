"""Typists who never slip and never overlook a suggestion. docs/evaluation.md has the counting rules."""

import time
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from typing import Self

from rerank.pipeline.predictor import Predictor
from rerank.text.language import standard_form
from rerank.text.tokens import LONGEST_WORD, WORD

_LONGEST_KEYPAD_LIST = 1000


@dataclass
class _Summable:
    def __add__(self, other: Self) -> Self:
        return type(self)(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))


@dataclass
class KeyboardCounts(_Summable):
    words: int = 0
    keys: int = 0
    keys_unaided: int = 0
    offered_at_once: int = 0

    @property
    def ksr(self) -> float:
        """Keystroke savings, in percent."""
        return 100 * (1 - self.keys / self.keys_unaided)


@dataclass
class KeypadCounts(_Summable):
    """Words that no list offers are counted as unknown, and in nothing else."""

    words: int = 0
    unknown_words: int = 0
    characters: int = 0
    keys: int = 0
    offered_first: int = 0


def words_of(line: str) -> Iterator[tuple[str, str]]:
    """Each word of a line, in NFC, after the text before it."""
    line = standard_form(line)
    for match in WORD.finditer(line):
        yield line[: match.start()], match[0]


def type_on_keyboard(predictor: Predictor, line: str, k: int, seconds: list[float]) -> KeyboardCounts:
    """The time of each call to `suggest` is appended to `seconds`."""
    counts = KeyboardCounts()
    fold = predictor.language.fold
    for before, word in words_of(line):
        wanted, typed = fold(word), len(word)
        for length in range(min(len(word), LONGEST_WORD)):
            text = before + word[:length]
            started = time.perf_counter()
            suggestions = predictor.suggest(text, k)
            seconds.append(time.perf_counter() - started)
            if any(fold(suggestion.word) == wanted for suggestion in suggestions):
                typed = length
                break
        counts.words += 1
        counts.keys += typed + 1
        counts.keys_unaided += len(word) + 1
        counts.offered_at_once += typed == 0
    return counts


def type_on_keypad(predictor: Predictor, line: str) -> KeypadCounts:
    """Without completions: a press for each letter, and one for each step down the list."""
    counts = KeypadCounts()
    fold = predictor.language.fold
    for before, word in words_of(line):
        keys = predictor.layout.keys_for(fold(word))
        listed = predictor.suggest(before, _LONGEST_KEYPAD_LIST, keys=keys, completions=False) if keys else []
        offered = [fold(suggestion.word) for suggestion in listed]
        if not keys or fold(word) not in offered:
            counts.unknown_words += 1
            continue
        steps = offered.index(fold(word))
        counts.words += 1
        counts.characters += len(keys)
        counts.keys += len(keys) + steps
        counts.offered_first += steps == 0
    return counts
