"""Typing a whole text, and reducing the counts to figures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rerank.evaluation.metrics import METRICS
from rerank.evaluation.typist import DEFAULT_K, ModeName, Trace, Typist
from rerank.pipeline.predictor import Predictor
from rerank.progress import show_progress


@dataclass
class Figures:
    """What typing a text came to. Shares are percentages, and KSPC and DA are None if no word is known."""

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


def evaluate(
    predictor: Predictor, lines: Sequence[str], k: int = 5, learn: bool = False, keypad: bool = True
) -> Figures:
    """Type lines that have at least one word among them. With `learn`, each is learned once it is typed."""
    typists, traces = (Typist("keyboard", k), Typist("keypad", DEFAULT_K["keypad"])), (Trace(), Trace())
    for line in show_progress(lines, "Typing"):
        for typist, trace in zip(typists[: 1 + keypad], traces, strict=False):
            typist.type(predictor, typist.words([line], predictor), trace)
        if learn:
            predictor.learn(line)
    words, milliseconds = len(traces[0].lengths), 1000 * np.array(traces[0].seconds)
    sums = {
        typist.mode: {name: each.sum() for name, each in typist.counts(trace).items()}
        | {"words": np.array(words)}
        for typist, trace in zip(typists, traces, strict=True)
    }

    def figure(mode: ModeName, name: str) -> float:
        formula = METRICS[mode][name].formula
        return float(formula(sums[mode], sums[mode])) if formula else np.nan

    return Figures(
        k, words, int(sums["keyboard"]["keys"]), int(sums["keyboard"]["unaided"]),
        figure("keyboard", "ksr"), figure("keyboard", "nwp"),
        figure("keypad", "kspc") if sums["keypad"]["known"] else None,
        figure("keypad", "da") if sums["keypad"]["known"] else None,
        figure("keypad", "unknown"), float(milliseconds.mean()), float(np.percentile(milliseconds, 99)),
    )  # fmt: skip
