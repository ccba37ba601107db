"""Training a lift model by noise-contrastive estimation, with negative samples from the n-gram."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.linguistic.annotation.examples import Examples
from rerank_plugins.linguistic.lift.descent import Descent, Vectors
from rerank_plugins.linguistic.lift.model import LiftModel, WordFeatures

_BATCH = 200_000
_ROWS_COUNTED = 1_000_000
_RAREST_FEATURE = 3
_RATE = 0.5
_INITIAL_ACCUMULATOR = 3.0
_GATE_INITIAL_ACCUMULATOR = 1000.0
_FIRST_SPREAD = 0.05


@dataclass(frozen=True)
class Capacity:
    dimensions: int
    features: int
    """How many of the commonest context features get a vector."""
    passes: int


def learn_lift(
    label: str,
    examples: Examples,
    features_at: Callable[[Array], Sequence[Array]],
    words: WordFeatures,
    capacity: Capacity,
) -> LiftModel:
    """Train by noise-contrastive estimation. `features_at(rows)` gives each slot's feature, or -1.

    One more slot holds the example's source, so that a source's taste in words is not put down to the context.
    While typing, that slot has the sources' weighted mean.
    """
    rng = np.random.default_rng(0)
    counted = np.column_stack(features_at(np.sort(rng.permutation(examples.rows)[:_ROWS_COUNTED])))
    features = _commonest(counted, capacity.features)
    sources = len(examples.source_weights)
    inputs = rng.normal(0, _FIRST_SPREAD, (len(features) + sources, capacity.dimensions)).astype(np.float32)
    outputs = np.zeros((words.rows.max() + 1, capacity.dimensions), np.float32)
    gates = np.ones((counted.shape[1] + 1, capacity.dimensions), np.float32)
    # Half of each vector starts out meaning the same in every slot, and half something else in each.
    gates[:-1, ::2] = rng.choice([-1, 1], gates[:-1, ::2].shape)
    vectors = (
        Vectors(inputs, _INITIAL_ACCUMULATOR),
        Vectors(gates, _GATE_INITIAL_ACCUMULATOR),
        Vectors(outputs, _INITIAL_ACCUMULATOR),
    )
    descent = Descent(*vectors, words.rows, words.weights, examples["choices"].shape[1])
    slots = np.empty((len(examples.rows), len(gates)), np.min_scalar_type(-len(inputs)))
    for start in range(0, len(slots), _BATCH):
        rows = examples.rows[start : start + _BATCH]
        found = [_positions(features, keys) for keys in features_at(rows)]
        slots[start : start + _BATCH] = np.column_stack(
            [*found, len(features) + examples.at("sources", rows)]
        )
    batches = [
        batch
        for _ in range(capacity.passes)
        for batch in np.array_split(rng.permutation(len(slots)).astype(np.int32), 1 + len(slots) // _BATCH)
    ]
    for done, batch in enumerate(rerank.show_progress(batches, label)):
        descent.learn(
            slots[batch].astype(np.int32), examples["choices"][batch], _RATE * (1 - done / len(batches))
        )
    base = gates[-1] * np.average(inputs[len(features) :], axis=0, weights=examples.source_weights)
    return LiftModel.of(features, inputs[: len(features)], gates[:-1], base, outputs, words)


def _commonest(keys: Array, limit: int) -> Array:
    distinct, counts = np.unique(keys[keys >= 0], return_counts=True)
    best = np.argsort(-counts, kind="stable")[:limit]
    commonest: Array = np.sort(distinct[best[counts[best] >= _RAREST_FEATURE]])
    return commonest


def _positions(features: Array, keys: Array) -> Array:
    index = np.searchsorted(features, keys)
    return np.where(np.append(features, -2)[index] == keys, index, -1)
