"""Two systems on the same text: the difference in keys, and where it arose."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rerank.evaluation.bootstrap import estimate, resampled
from rerank.evaluation.metrics import METRICS, Sums
from rerank.evaluation.typist import Trace, Typist, words_of
from rerank.model.arrays import Array
from rerank.pipeline.predictor import Predictor
from rerank.progress import show_progress

Counts = Mapping[str, Array]
"""By word, as the typist counts them."""

_RESAMPLES = 2000
_EXAMPLES = 3


@dataclass
class ChangedLine:
    text: str
    keys_saved: int
    words: dict[str, int]
    """The keys saved on each word that changed."""


@dataclass
class Gain:
    """KSR in percent, and the paired difference with its 95% bootstrap interval over lines."""

    lines: int
    words: int
    base_ksr: float
    ksr: float
    difference: float
    low: float
    high: float
    p: float
    helped: list[ChangedLine]
    hurt: list[ChangedLine]


def typed(predictor: Predictor, typist: Typist, lines: Sequence[str]) -> Counts:
    words = typist.words(show_progress(lines, "Typing"), predictor)
    return typist.counts(typist.type(predictor, words, Trace()))


def gain_of(own: Counts, base: Counts, lines: Sequence[str]) -> Gain:
    """How a system's keys on the full keyboard differ from its base's. Each line must have a word."""
    words = [(number, word) for number, line in enumerate(lines) for _, word in words_of(line)]
    line_of = np.array([number for number, _ in words])
    by_line = {
        system: {name: np.bincount(line_of, counts[name]) for name in ("keys", "unaided")}
        for system, counts in (("own", own), ("base", base))
    }
    sums = resampled(by_line, _RESAMPLES, seed=0)
    found = estimate(lambda one, other: _ksr(one) - _ksr(other), sums["own"], sums["base"])
    saved = (base["keys"] - own["keys"]).astype(int)
    saved_in_line = np.bincount(line_of, saved).astype(int)

    def changed(line: int) -> ChangedLine:
        changes: dict[str, int] = {}
        for at in np.flatnonzero((line_of == line) & (saved != 0)):
            changes[words[at][1]] = changes.get(words[at][1], 0) + int(saved[at])
        return ChangedLine(lines[line], int(saved_in_line[line]), changes)

    helped, hurt = (
        [changed(line) for line in np.argsort(-gains, kind="stable")[:_EXAMPLES] if gains[line] > 0]
        for gains in (saved_in_line, -saved_in_line)
    )
    return Gain(
        len(lines), len(words), float(_ksr(sums["base"])[0]), float(_ksr(sums["own"])[0]),
        found.value or 0.0, found.low or 0.0, found.high or 0.0, found.p or 1.0, helped, hurt,
    )  # fmt: skip


def _ksr(sums: Sums) -> Array:
    formula = METRICS["keyboard"]["ksr"].formula
    assert formula
    return formula(sums, sums)
