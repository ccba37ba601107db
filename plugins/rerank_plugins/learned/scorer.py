"""A linear model over any features of a context and a candidate."""

import functools
import inspect
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Real
from pathlib import Path
from typing import Any, overload

import numpy as np

import rerank
from rerank_plugins.learned.examples import against_lists
from rerank_plugins.learned.fitting import linear_weights, scikit

Features = Mapping[str, object] | Iterable[str] | None
"""Names with numbers, names with any other values (each pair is then a feature), or just names."""

_LARGEST_LOG = 30.0


class LearnedScorer(ABC):
    """Learns a word's lift over the model from `features`. `estimator` is a linear one of scikit-learn's."""

    file_suffix = ".safetensors"
    estimator: Any = None

    def __init__(self, host: rerank.Host, tokens: int = 200_000) -> None:
        """`tokens` is how much of the text to learn from."""
        self.host = host
        self.weights: dict[str, float] = {}
        self._tokens = tokens

    @abstractmethod
    def features(self, context: rerank.Context, word: str) -> Features: ...

    def train(self, corpus: rerank.Corpus) -> None:
        vectoriser, is_real = scikit("feature_extraction").DictVectorizer(dtype=np.float32), []

        def rows() -> Iterator[dict[str, float]]:
            for context, real, drawn in against_lists(self.host, corpus, self._tokens):
                is_real.extend([True] + [False] * len(drawn))
                yield from (_as_numbers(self.features(context, word)) for word in (real, *drawn))
            is_real.append(False)
            yield {}  # The vectoriser refuses to have no rows.

        matrix = vectoriser.fit_transform(rows())
        weights = linear_weights(self.estimator, matrix, np.array(is_real)).tolist()
        self.weights = {
            name: each for name, each in zip(vectoriser.feature_names_, weights, strict=True) if each
        }

    def save(self, path: Path) -> None:
        weights = np.array(list(self.weights.values()), np.float32)
        rerank.save_arrays(path, {"weights": weights}, {"features": list(self.weights)})

    def load(self, path: Path) -> None:
        arrays, details = rerank.load_arrays(path)
        self.weights = dict(zip(details["features"], arrays["weights"].tolist(), strict=True))

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        rows = (_as_numbers(self.features(context, word)).items() for word in candidates.words)
        totals = (sum([self.weights.get(name, 0.0) * value for name, value in row]) for row in rows)
        return [math.exp(min(total, _LARGEST_LOG)) for total in totals]


FeatureFunction = Callable[..., Features]


@overload
def learned(features: FeatureFunction, estimator: Any = None) -> type[LearnedScorer]: ...
@overload
def learned(*, estimator: Any) -> Callable[[FeatureFunction], type[LearnedScorer]]: ...
def learned(
    features: FeatureFunction | None = None, estimator: Any = None
) -> type[LearnedScorer] | Callable[[FeatureFunction], type[LearnedScorer]]:
    """A scorer's class from a function `(context, word)`, or `(context, word, sentence)` for the parser's view."""
    if features is None:
        return functools.partial(learned, estimator=estimator)
    function, reads_syntax = features, len(inspect.signature(features).parameters) > 2

    class FromFunction(LearnedScorer):
        def __init__(self, host: rerank.Host, tokens: int = 200_000) -> None:
            super().__init__(host, tokens)
            self.estimator = estimator
            self._view = host.component("view") if reads_syntax else None

        def features(self, context: rerank.Context, word: str) -> Features:
            return (
                function(context, word, self._view.sentence(context))
                if self._view
                else function(context, word)
            )

    functools.update_wrapper(FromFunction, function, updated=())
    del FromFunction.__wrapped__  # type: ignore[attr-defined]  # It would lend the class the function's signature.
    return FromFunction


def _as_numbers(features: Features) -> dict[str, float]:
    if not isinstance(features, Mapping):
        return dict.fromkeys([features] if isinstance(features, str) else map(str, features or ()), 1.0)
    numbers = {}
    for name, value in features.items():
        if isinstance(value, float | int | Real):
            numbers[str(name)] = float(value)
        elif value is not None:
            numbers[f"{name}={value}"] = 1.0
    return numbers
