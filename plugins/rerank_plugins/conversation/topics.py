"""The sense of the earlier turns: how near each word's vector is to their mean."""

from collections.abc import Mapping

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.conversation.mentions import rarity

_BY_NEARNESS = 0.36
_ANY_TOPIC = 0.04
"""Terms of a logarithm of lift, each times the word's rarity. They were fitted with those of `mentions`."""


class Topics:
    def __init__(self, host: rerank.Host, arrays: Mapping[str, Array]) -> None:
        """`arrays` has some words' `ids`, and their `vectors` in bytes with the rows' `scales`."""
        self._ids, self._vectors, self._scales = arrays["ids"], arrays["vectors"], arrays["scales"]
        if not len(self._ids) == len(self._vectors) == len(self._scales) or self._vectors.ndim != 2:
            raise ValueError("the topics' arrays do not fit together")
        self._rows = np.full(len(host.vocabulary), -1, np.int32)
        self._rows[self._ids] = np.arange(len(self._ids))
        self._rarities = np.array(list(map(rarity, host.ngram.frequencies()[self._ids].tolist())), np.float32)

    def lifts(self, topic: Mapping[int, float]) -> Array:
        """[vocabulary id], given each mentioned word's say in the topic. It costs about a millisecond."""
        rows, lifts = self._rows[list(topic)], np.ones(len(self._rows), np.float32)
        says = np.array(list(topic.values())) * self._scales[rows] * (rows >= 0)
        centre = says @ self._vectors[rows]
        if length := np.linalg.norm(centre):
            nearness = (
                np.einsum("wd,d->w", self._vectors, (centre / length).astype(np.float32)) * self._scales
            )
            lifts[self._ids] = np.exp(self._rarities * (_BY_NEARNESS * nearness + _ANY_TOPIC))
        return lifts
