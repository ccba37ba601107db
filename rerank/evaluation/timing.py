"""The time that one plugin takes of a call to `suggest`."""

import itertools
import time
from collections.abc import Callable, Sequence
from types import GeneratorType
from typing import Any

import numpy as np

from rerank.evaluation.typist import Trace, Typist, evenly_spaced
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.host import ModelHost
from rerank.pipeline.intake import methods_of
from rerank.pipeline.predictor import Predictor

_WORDS_TIMED = 400
_MOST_DRAWN = 1000
_CALLED_WHILE_TYPING = ("generate", "score", "start", "advance", "promote", "respell")
_SLOWEST_LEFT_OUT = 0.02
"""A share of the words: a first use, or a moment when the machine was busy."""


def milliseconds(host: ModelHost, name: str, typist: Typist, lines: Sequence[str]) -> tuple[float, float]:
    """The mean time of a call outside the plugin's methods, and inside them. The host is used up."""
    inside: list[float] = []

    def timed(method: Callable[..., object]) -> Callable[..., object]:
        def call(*arguments: object) -> object:
            started = time.perf_counter()
            answer = method(*arguments)
            if isinstance(answer, GeneratorType | map):  # Its work is yet to be done, and may have no end.
                answer = list(itertools.islice(answer, _MOST_DRAWN))
            inside.append(time.perf_counter() - started)
            return answer

        return call

    plugin = methods_of(host.component(name))
    wrapped: dict[str, Any] = {
        each: timed(m) for each in _CALLED_WHILE_TYPING if (m := getattr(plugin, each))
    }
    host.made[name] = plugin._replace(**wrapped)
    predictor, rows = Predictor(Assembly(host)), []
    for word in typist.words(evenly_spaced(lines, _WORDS_TIMED), host):
        inside.clear()
        seconds = typist.type(predictor, [word], Trace()).seconds
        rows.append((sum(seconds), sum(inside), len(seconds)))
    whole, own, calls = np.sum(sorted(rows)[: len(rows) - int(_SLOWEST_LEFT_OUT * len(rows))], axis=0)
    return float(1000 * (whole - own) / calls), float(1000 * own / calls)
