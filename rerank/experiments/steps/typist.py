"""What a typist asks of a predictor in each mode, and what the answers cost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rerank.evaluation.typists import words_of
from rerank.experiments.design.schema import ModeName
from rerank.experiments.metrics import TOP_PLACES
from rerank.model.arrays import Array
from rerank.pipeline.host import Host
from rerank.pipeline.predictor import Predictor
from rerank.pipeline.suggestion import Suggestion
from rerank.text.tokens import LONGEST_WORD


class Keystroke(NamedTuple):
    """A moment at which the typist looks at a list."""

    text: str
    keys: str | None
    completions: bool
    pressed: int


class Word(NamedTuple):
    line: int
    spelling: str
    key: str
    length: int
    """In presses, without help."""
    keystrokes: list[Keystroke]


@dataclass(frozen=True)
class Typist:
    mode: ModeName
    k: int
    """How far down a list the typist looks."""
    completions_after: int = 0

    def words(self, lines: Sequence[str], model: Host | Predictor) -> Iterator[Word]:
        for number, line in enumerate(lines):
            for before, spelling in words_of(line):
                key = model.language.fold(spelling)
                if self.mode == "keyboard":
                    presses = range(min(len(spelling), LONGEST_WORD))
                    keystrokes = [Keystroke(before + spelling[:at], None, True, at) for at in presses]
                    yield Word(number, spelling, key, len(spelling), keystrokes)
                else:
                    keys = model.layout.keys_for(key) or ""
                    yield Word(number, spelling, key, len(keys), self._on_keypad(before, keys))

    def ask(self, predictor: Predictor, keystroke: Keystroke) -> list[Suggestion]:
        return predictor.suggest(
            keystroke.text, self.k, keys=keystroke.keys, completions=keystroke.completions
        )

    def counts(self, lists: dict[str, Array], places: Array) -> dict[str, Array]:
        """Counts for each word, given the wanted word's place, from 0, in each of the lists that have it."""
        lengths, pressed = lists["length"], lists["pressed"]

        def least(values: Array, where: Array) -> Array:
            """For each word, over those of its lists; infinite without any."""
            found = np.full(len(lengths), np.inf)
            np.minimum.at(found, lists["word"][where], values[where].astype(float))
            return found

        shown, anywhere = places < self.k, np.ones(len(places), bool)
        if self.mode == "keyboard":
            place = least(places, pressed == 0)
            return _ranking(place) | {
                "known": lists["in_vocabulary"],
                "unaided": lengths + 1,
                "keys": np.minimum(least(pressed, shown), lengths) + 1,
                "cased_keys": np.minimum(least(pressed, shown & (lists["cased"] > 0)), lengths) + 1,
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
