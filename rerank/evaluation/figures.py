"""Typing a whole text, and reducing the counts to figures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rerank.evaluation.typists import KeyboardCounts, KeypadCounts, type_on_keyboard, type_on_keypad
from rerank.pipeline.predictor import Predictor
from rerank.progress import show_progress


@dataclass
class Figures:
    """KSR, NWP, DA and the unknown share are percentages. KSPC and DA are None if no word is known."""

    k: int
    words: int
    keys: int
    keys_unaided: int
    ksr: float
    nwp: float
    kspc: float | None
    da: float | None
    unknown: float
    latency_mean_ms: float
    latency_p99_ms: float


def evaluate(predictor: Predictor, lines: Sequence[str], k: int = 5, learn: bool = False) -> Figures:
    """At least one line must have a word. With `learn`, the predictor learns each line after it is typed."""
    seconds: list[float] = []
    keyboard, keypad = KeyboardCounts(), KeypadCounts()
    for line in show_progress(lines, "Typing"):
        keyboard += type_on_keyboard(predictor, line, k, seconds)
        keypad += type_on_keypad(predictor, line)
        if learn:
            predictor.learn(line)
    return Figures(
        k=k,
        words=keyboard.words,
        keys=keyboard.keys,
        keys_unaided=keyboard.keys_unaided,
        ksr=keyboard.ksr,
        nwp=100 * keyboard.offered_at_once / keyboard.words,
        kspc=keypad.keys / keypad.characters if keypad.words else None,
        da=100 * keypad.offered_first / keypad.words if keypad.words else None,
        unknown=100 * keypad.unknown_words / keyboard.words,
        latency_mean_ms=1000 * float(np.mean(seconds)),
        latency_p99_ms=1000 * float(np.percentile(seconds, 99)),
    )
