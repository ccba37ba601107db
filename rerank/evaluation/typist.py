"""The one simulated typist, who never errs or overlooks a word. docs/reference/evaluation.md has the rules."""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from rerank.contract.host import Host
from rerank.evaluation.dialogues import Turn
from rerank.model.arrays import Array
from rerank.pipeline.predictor import Predictor
from rerank.text.language import standard_form
from rerank.text.tokens import LONGEST_WORD, WORD

ModeName = Literal["keyboard", "keypad", "completions", "vocabulary"]

DEFAULT_K = {"keyboard": 5, "keypad": 1000, "completions": 25}
TOP_PLACES = (1, 3, 5, 10)


class Keystroke(NamedTuple):
    """A moment at which the typist looks at a list."""

    text: str
    keys: str | None
    completions: bool
    pressed: int


class TargetWord(NamedTuple):
    line: int
    spelling: str
    key: str
    length: int
    """In presses, without help."""
    keystrokes: list[Keystroke]
    conversation: tuple[str, ...] | None


@dataclass
class Trace:
    """Where the wanted words stood, whether `suggest` was asked or recorded lists were ranked again."""

    lengths: list[int] = field(default_factory=list)
    sightings: list[tuple[int, int, int, bool]] = field(default_factory=list)
    """For each list that had its word: the word's number, the presses so far, its place, and right capitals."""
    seconds: list[float] = field(default_factory=list)


def words_of(line: str) -> Iterator[tuple[str, str]]:
    """Each word of a line, in NFC, after the text before it."""
    line = standard_form(line)
    for match in WORD.finditer(line):
        yield line[: match.start()], match[0]


def evenly_spaced(lines: Sequence[str], most_words: int | None) -> Sequence[str]:
    """Every so many lines, which together have about `most_words` or fewer."""
    return lines[:: math.ceil(sum(len(line.split()) for line in lines) / (most_words or math.inf)) or 1]


@dataclass(frozen=True)
class Typist:
    mode: ModeName
    k: int
    """How far down a list the typist looks."""
    completions_after: int = 0

    def words(self, lines: Iterable[str], model: Host | Predictor) -> Iterator[TargetWord]:
        for number, line in enumerate(lines):
            earlier = line.conversation if isinstance(line, Turn) else None
            for before, spelling in words_of(line):
                key = model.language.fold(spelling)
                if self.mode == "keyboard":
                    presses = range(min(len(spelling), LONGEST_WORD))
                    keystrokes = [Keystroke(before + spelling[:at], None, True, at) for at in presses]
                    yield TargetWord(number, spelling, key, len(spelling), keystrokes, earlier)
                else:
                    keys = model.layout.keys_for(key) or ""
                    yield TargetWord(number, spelling, key, len(keys), self._on_keypad(before, keys), earlier)

    def type(self, predictor: Predictor, words: Iterable[TargetWord], trace: Trace) -> Trace:
        """Type the words through `suggest`, adding to `trace`."""
        for word in words:
            for text, keys, completions, pressed in word.keystrokes:
                started = time.perf_counter()
                suggestions = predictor.suggest(
                    text, self.k, keys=keys, completions=completions, conversation=word.conversation
                )
                trace.seconds.append(time.perf_counter() - started)
                offered = [predictor.language.fold(suggestion.word) for suggestion in suggestions]
                if word.key in offered:
                    cased = suggestions[place := offered.index(word.key)].word == word.spelling
                    trace.sightings.append((len(trace.lengths), pressed, place, cased))
                    if self.mode == "keyboard":
                        break
            trace.lengths.append(word.length)
        return trace

    def counts(self, trace: Trace) -> dict[str, Array]:
        """The keys that each word costs, and the other counts that the metrics are made of."""
        lengths = np.array(trace.lengths)
        word, pressed, places, cased = np.array(trace.sightings, int).reshape(-1, 4).T

        def least(values: Array, where: Array) -> Array:
            """The least value among each word's sightings; infinite without any."""
            found = np.full(len(lengths), np.inf)
            np.minimum.at(found, word[where], values[where].astype(float))
            return found

        shown, anywhere = places < self.k, np.ones(len(places), bool)
        if self.mode == "keyboard":
            place = least(places, pressed == 0)
            return _ranking(place) | {
                "unaided": lengths + 1,
                "keys": np.minimum(least(pressed, shown), lengths) + 1,
                "cased_keys": np.minimum(least(pressed, shown & (cased > 0)), lengths) + 1,
                "ideal_keys": np.minimum(least(pressed, anywhere), lengths) + 1,
                "at_once": place < self.k,
            }
        earliest = least(pressed, anywhere)
        known = np.isfinite(earliest)
        counts = {
            "known": known,
            "letters": lengths * known,
            "keys": np.minimum(least(pressed + places, shown), lengths + self.k) * known,
            "ideal_keys": np.where(known, earliest, 0),
        }
        if self.mode == "keypad":
            return counts | _ranking(least(places, anywhere))
        for top in (1, 5):
            needed = least(pressed, shown & (places < top))
            counts[f"presses_to_top{top}"] = np.where(np.isfinite(needed), needed, 0)
            counts[f"letters_in_top{top}"] = lengths * np.isfinite(needed)
        return counts

    def _on_keypad(self, before: str, keys: str) -> list[Keystroke]:
        if not keys:
            return []
        if self.mode == "keypad" or len(keys) < self.completions_after:
            return [Keystroke(before, keys, False, len(keys))]
        presses = range(self.completions_after, min(len(keys), LONGEST_WORD) + 1)
        return [Keystroke(before, keys[:at], True, at) for at in presses]


def _ranking(place: Array) -> dict[str, Array]:
    return {"reciprocal_rank": 1 / (place + 1), **{f"top{top}": place < top for top in TOP_PLACES}}
