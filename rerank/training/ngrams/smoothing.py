"""Modified Kneser-Ney, Stupid Backoff and interpolated Laplace: one source's estimate for a shard."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from rerank.model.arrays import Array
from rerank.text.vocabulary import START
from rerank.training.ngrams.counts import Counts, Grams, Totals, count, count_counts
from rerank.training.recipe import Ngrams

_NEVER = 1e-30
_VERBATIM_DISCOUNT = 0.25
"""As a share of the estimated one."""


class Estimate(NamedTuple):
    """A source's view of one level."""

    probability: Array
    """Of each entry."""
    backoff: Array
    """Of each context: what serves the words that have no entry."""
    occurrences: Array
    """Of each context."""


class Smoothing(ABC):
    def __init__(self, totals: Totals, prior: Array | None = None) -> None:
        """`prior` shares out what the words' own counts leave over, which otherwise goes evenly."""
        self._prior = prior
        self.sizes = totals.raw.sum(axis=1)
        self._outcomes = totals.raw.shape[1] - 1  # Every token but <s>.
        self._roots = [self._root(totals, source) for source in range(len(self.sizes))]
        for probability, _ in self._roots:
            probability[START] = _NEVER

    def estimates(self, levels: list[Grams], source: int) -> list[Estimate]:
        probability, backoff = self._roots[source]
        estimates = [Estimate(probability.astype(np.float32), np.array([backoff]), self.sizes[[source]])]
        for depth, (level, counts) in list(enumerate(zip(levels, count(levels, source), strict=True)))[1:]:
            occurrences = np.bincount(level.context[counts.entries], counts.raw, len(level.parent))
            shorter = estimates[-1]
            start = Estimate(shorter.probability[level.shorter], shorter.backoff[level.parent], occurrences)
            estimates.append(self._refine(start, counts, level.context, source, depth))
        return estimates

    @abstractmethod
    def _root(self, totals: Totals, source: int) -> tuple[Array, float]:
        """Each word's estimate without context, and the root's back-off value."""

    @abstractmethod
    def _refine(self, shorter: Estimate, counts: Counts, context: Array, source: int, depth: int) -> Estimate:
        """A level's estimate, from its counts and what the level before says of the same entries and contexts."""


class KneserNey(Smoothing):
    """Interpolated, with Chen and Goodman's three discounts."""

    def __init__(self, totals: Totals, prior: Array | None = None) -> None:
        self._discounts = [[discounts(row) for row in rows] for rows in totals.counts_of_counts]
        super().__init__(totals, prior)

    def trust(self, source: int) -> None:
        """Believe a source's longest n-grams. Where no line repeats, the estimated discounts take nearly all."""
        self._discounts[source][-1] *= _VERBATIM_DISCOUNT

    def _root(self, totals: Totals, source: int) -> tuple[Array, float]:
        counts = totals.adjusted[source]
        taken = discounts(count_counts(counts))[np.minimum(counts, 3)]
        spread = taken.sum() / self._outcomes if self._prior is None else taken.sum() * self._prior
        return (counts - taken + spread) / counts.sum(), 1.0

    def _refine(self, shorter: Estimate, counts: Counts, context: Array, source: int, depth: int) -> Estimate:
        taken = self._discounts[source][depth][np.minimum(counts.adjusted, 3)]
        owners = context[counts.entries]
        total = np.bincount(owners, counts.adjusted)[owners]
        left = np.ones(len(shorter.backoff), np.float32)
        left[owners] = np.bincount(owners, taken)[owners] / total
        probability = shorter.probability * left[context]
        probability[counts.entries] += (counts.adjusted - taken) / total
        return Estimate(probability, left, shorter.occurrences)


class StupidBackoff(Smoothing):
    """Relative frequency, times 0.4 for each step back (Brants et al., 2007). The scores do not sum to 1."""

    PENALTY = 0.4

    def _root(self, totals: Totals, source: int) -> tuple[Array, float]:
        expected = 1 if self._prior is None else self.sizes[source] * self._prior
        return np.maximum(totals.raw[source], self.PENALTY * expected) / self.sizes[source], 1.0

    def _refine(self, shorter: Estimate, counts: Counts, context: Array, source: int, depth: int) -> Estimate:
        probability = shorter.probability * self.PENALTY
        probability[counts.entries] = counts.raw / shorter.occurrences[context[counts.entries]]
        return Estimate(probability, np.full(len(shorter.backoff), self.PENALTY), shorter.occurrences)


class Laplace(Smoothing):
    """A weighted sum over the orders of (count + 1) / (context's count + vocabulary size).

    The ones give every word the same share, which is kept apart as the back-off value: see `Table`.
    """

    def __init__(self, totals: Totals, order_weights: Array, prior: Array | None = None) -> None:
        self._weights = order_weights / order_weights.sum()
        super().__init__(totals, prior)

    def _root(self, totals: Totals, source: int) -> tuple[Array, float]:
        added = 1 if self._prior is None else self._outcomes * self._prior
        probability = self._weights[0] * (totals.raw[source] + added) / (self.sizes[source] + self._outcomes)
        return probability, max(self._weights[1:].sum() / self._outcomes, _NEVER)

    def _refine(self, shorter: Estimate, counts: Counts, context: Array, source: int, depth: int) -> Estimate:
        share = self._weights[depth] / (shorter.occurrences + self._outcomes)
        probability = shorter.probability.copy()
        probability[counts.entries] += counts.raw * share[context[counts.entries]]
        floor = shorter.backoff - self._weights[depth] / self._outcomes + share
        return Estimate(probability, floor, shorter.occurrences)


def smoothing_for(settings: Ngrams, totals: Totals, prior: Array | None = None) -> Smoothing:
    if settings.smoothing == "laplace":
        # By default each order outweighs the one below four times, as in the thesis's best bigram mix.
        return Laplace(totals, np.array(settings.order_weights or 4.0 ** np.arange(settings.order)), prior)
    return KneserNey(totals, prior) if settings.smoothing == "kneser-ney" else StupidBackoff(totals, prior)


def discounts(counts_of_counts: Array) -> Array:
    """What to take from a count of 0, 1, 2, and 3 or more. Too little text for the formula gets fixed ones."""
    n = counts_of_counts.astype(float)
    counts = np.arange(1, 4)
    if n[1:5].all():
        estimated = counts - (counts + 1) * n[1] / (n[1] + 2 * n[2]) * n[2:5] / n[1:4]
        if (estimated > 0).all():
            return np.append(0, estimated)
    return np.append(0, counts / 2)
