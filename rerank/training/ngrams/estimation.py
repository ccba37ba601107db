"""The passes over the shards: total the counts, tune the sources' weights, then merge and prune."""

import functools
import operator
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rerank.errors import RerankError
from rerank.model.arrays import Array
from rerank.ngram.table import Footprint
from rerank.ngram.trie import Level
from rerank.training.chunks import Role
from rerank.training.ngrams.budgets import within_budgets
from rerank.training.ngrams.counts import Grams, Totals, find_grams
from rerank.training.ngrams.mixture import Mixture, Observations, observe
from rerank.training.ngrams.pruning import (
    ScoredTrie,
    entropy_losses,
    frequency_losses,
    importances,
    per_byte,
    prune,
    ranked,
    within,
)
from rerank.training.ngrams.shards import Shard
from rerank.training.ngrams.smoothing import KneserNey, Smoothing, smoothing_for
from rerank.training.recipe import Ngrams
from rerank.training.workers import Workers


@dataclass
class Estimation:
    settings: Ngrams
    words: int
    weights: Array
    """Of the sources. With `tune`, Kneser-Ney starts from these and fits weights that depend on context."""
    tune: bool
    prior: Array | None = None
    verbatim: Sequence[int] = ()
    """The sources whose lines will be said word for word."""

    def ngrams(self, shards: list[Shard], workers: Workers) -> ScoredTrie:
        budget = int(self.settings.megabytes * 1e6)
        footprint = Footprint(self.words, self.settings.order, self.settings.bits, budget)
        fixed = footprint.fixed(min(budget // 8, self.words**self.settings.order))
        if fixed > budget:
            raise RerankError(
                f"{self.settings.megabytes:g} MB is too little for {self.words:,} words at "
                f"{self.settings.bits} bits. Allow more, or use fewer words or bits."
            )
        totals = functools.reduce(operator.add, workers.map(self._totals, shards, "Counting"))
        smoothing = smoothing_for(self.settings, totals, self.prior)
        mixture = Mixture.fixed(self.weights, self.settings.order)
        if self.tune and isinstance(smoothing, KneserNey):
            observed = workers.map(functools.partial(self._observe, smoothing), shards, "Weighing sources")
            mixture = Mixture.fitted(self.weights, list(observed))
        if isinstance(smoothing, KneserNey):
            mixture.verbatim = self.verbatim
            for source in self.verbatim:
                smoothing.trust(source)
        merge = functools.partial(self._merge, smoothing, mixture, footprint, budget - fixed)
        scored = prune(workers.map(merge, shards, "Merging and pruning"), footprint, budget - fixed)
        return within_budgets(scored, self.settings.budgets) if self.settings.budgets else scored

    def _grams(self, shard: Shard, counted: set[Role], scored: set[Role]) -> list[Grams]:
        return find_grams(*shard.rows(counted, scored), self.words)

    def _totals(self, shard: Shard) -> Totals:
        return Totals.of(self._grams(shard, {Role.TRAINING}, set()), len(self.weights))

    def _observe(self, smoothing: Smoothing, shard: Shard) -> list[Observations]:
        return observe(self._grams(shard, {Role.TRAINING}, {Role.HELD_OUT, Role.DEV}), smoothing)

    def _merge(
        self, smoothing: Smoothing, mixture: Mixture, footprint: Footprint, budget: float, shard: Shard
    ) -> ScoredTrie:
        levels = self._grams(shard, {Role.TRAINING, Role.HELD_OUT}, set())
        estimates = mixture.mix(levels, smoothing)
        trie = [
            Level(
                level.parent, level.oldest_word, _log(backoff), level.context, level.word, _log(probability)
            )
            for level, (probability, backoff, _) in zip(levels, estimates, strict=True)
        ]
        by_importance = self.settings.pruning == "importance"
        losses = entropy_losses if isinstance(smoothing, KneserNey) else frequency_losses
        pruning_scores = list(
            map(importances if by_importance else losses, levels[1:], estimates[1:], estimates)
        )
        del levels, estimates  # The commonest word's shard sets the peak of memory.
        return within(
            ranked(trie, pruning_scores) if by_importance else per_byte(trie, pruning_scores, footprint),
            footprint,
            budget,
        )


def _log(values: Array) -> Array:
    logarithms: Array = np.log(values).astype(np.float32)
    return logarithms
