"""The plugin: logistic regression between the two spellings of each word that has two."""

import functools
from bisect import bisect_left
from pathlib import Path
from typing import Annotated

import numpy as np
from msgspec import Meta

import rerank
from rerank_plugins.capitals.features import UNITS_A_NAT, Place, features_of, place_after

_SURE_OF_A_CAPITAL = UNITS_A_NAT
"""A person can add a capital that is missing, but no key takes one away."""


class Truecaser:
    """Shows a word with the capitals that it has in this context."""

    file_suffix = ".safetensors"
    file_optional = True

    def __init__(self, host: rerank.Host, features: Annotated[int, Meta(ge=1, le=10**7)] = 30_000) -> None:
        self._host = host
        self._most_features = features
        self._others: dict[str, str] = {}
        """By a word's usual spelling, its other one."""
        self._changes = functools.lru_cache(1 << 12)(self._find_whether_changes)

    def train(self, corpus: rerank.Corpus) -> None:
        from rerank_plugins.capitals.learning import learn

        self._use(*learn(self._host.vocabulary, corpus, self._most_features))

    def save(self, path: Path) -> None:
        rerank.save_arrays(path, self._arrays, {"others": self._others})

    def load(self, path: Path) -> None:
        arrays, details = rerank.load_arrays(path)
        features, weights = arrays["features"], arrays["weights"]
        if features.dtype != np.uint32 or weights.dtype != np.int8 or features.shape != (weights.size,):
            raise rerank.DamagedFileError(path)
        self._use(arrays, details["others"])

    def respell(self, context: rerank.Context, word: str) -> str:
        if word in self._others and (place := place_after(context.tokens)) and self._changes(word, place):
            return self._others[word]
        return word

    def _use(self, arrays: dict[str, rerank.Array], others: dict[str, str]) -> None:
        self._arrays, self._others = arrays, others
        self._features, self._weights = arrays["features"].data, arrays["weights"].data

    def _find_whether_changes(self, usual: str, place: Place) -> bool:
        """A positive sum is for the spelling with more capitals, which sorts first."""
        total = 0
        for feature in features_of(self._host.language.fold(usual), place):
            at = bisect_left(self._features, feature)
            if at < len(self._features) and self._features[at] == feature:
                total += self._weights[at]
        return total > _SURE_OF_A_CAPITAL if self._others[usual] < usual else total < 0
