"""Keeping the n-grams that are worth the most for the bytes that they take."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from rerank.model.arrays import Array
from rerank.ngram.table import Footprint
from rerank.ngram.trie import Trie, joined, pairs, scores_at
from rerank.training.ngrams.counts import Grams
from rerank.training.ngrams.smoothing import Estimate

_ALMOST_NOTHING = 1e-9


@dataclass
class ValuedTrie:
    """A shard with the worth per byte of each context and entry, from level 1 on.

    Nothing is worth more than what it hangs from, so any threshold leaves a whole trie.
    """

    trie: Trie
    contexts: list[Array]
    entries: list[Array]

    def above(self, threshold: float) -> "ValuedTrie":
        kept = ValuedTrie(self.trie[:1], [], [])
        parents = np.ones(1, bool)
        for level, contexts, entries in zip(self.trie[1:], self.contexts, self.entries, strict=True):
            kept.trie.append(level.selected(parents, contexts > threshold, entries > threshold))
            kept.contexts.append(contexts[contexts > threshold])
            kept.entries.append(entries[entries > threshold])
            parents = contexts > threshold
        return kept

    def priced(self, footprint: Footprint) -> list[tuple[Array, float]]:
        """Each array of worths, with the bytes that one of its items takes."""
        contexts = list(zip(self.contexts, footprint.contexts[1:], strict=True))
        return contexts + [(entries, footprint.entry) for entries in self.entries]


def entropy_losses(level: Grams, estimate: Estimate, shorter: Estimate) -> Array:
    """The relative entropy that dropping each entry alone would cost (Stolcke, 1998)."""
    own, lower = estimate.probability, shorter.probability[level.shorter]
    left, lower_left = (_left_over(level.context, p, len(level.parent))[level.context] for p in (own, lower))
    backoff_after = (left + own) / (lower_left + lower)
    loss = own * np.log(own / (backoff_after * lower)) + left * np.log(left / lower_left / backoff_after)
    losses: Array = estimate.occurrences[level.context] * np.maximum(loss, 0)
    return losses


def frequency_losses(level: Grams, estimate: Estimate, shorter: Estimate) -> Array:
    """For scores that are not a distribution: how often each entry would be missed."""
    losses: Array = estimate.occurrences[level.context] * estimate.probability
    return losses


def importances(level: Grams, estimate: Estimate, shorter: Estimate) -> Array:
    """Op-Ngram's equation 2: an entry's count, times how far its score exceeds what backing off would give."""
    backed_off = estimate.backoff[level.context] * shorter.probability[level.shorter]
    gains: Array = frequency_losses(level, estimate, shorter) * (estimate.probability - backed_off)
    return gains


def ranked(trie: Trie, worths: list[Array]) -> ValuedTrie:
    """The entries keep the worths given, and a context is worth as much as the best that hangs from it."""
    valued = ValuedTrie(trie, [], [worth.astype(np.float32) for worth in worths])
    for depth in range(len(trie) - 1, 0, -1):
        best = np.full(len(trie[depth].parent), -np.inf, np.float32)
        np.maximum.at(best, trie[depth].context, valued.entries[depth - 1])
        if valued.contexts:
            np.maximum.at(best, trie[depth + 1].parent, valued.contexts[0])
        valued.contexts.insert(0, best)
    return valued


def value(trie: Trie, losses: list[Array], footprint: Footprint) -> ValuedTrie:
    """A context has to be paid for by its best entries together, or by a longer context."""
    valued = ValuedTrie(trie, [], [])
    for depth in range(len(trie) - 1, 0, -1):
        level, loss = trie[depth], losses[depth - 1].astype(np.float32)
        # Non-negative floats sort as their bits do.
        best_first = loss[np.argsort(pairs(level.context, 0x7FFFFFFF - np.abs(loss).view(np.int32)))]
        starts = np.searchsorted(level.context, np.arange(len(level.parent)))
        running = np.cumsum(best_first, dtype=float)
        gained = running - (running - best_first)[starts][level.context]
        spent = footprint.contexts[depth] + footprint.entry * (
            np.arange(len(loss)) - starts[level.context] + 1
        )
        worth = np.maximum.reduceat(gained / spent, starts).astype(np.float32)
        if valued.contexts:
            np.maximum.at(worth, trie[depth + 1].parent, valued.contexts[0])
        valued.contexts.insert(0, worth)
        valued.entries.insert(0, np.minimum(loss / np.float32(footprint.entry), worth[level.context]))
    return valued


def within(shard: ValuedTrie, footprint: Footprint, budget: float) -> ValuedTrie:
    """Without what could not be kept even if there were no other shard."""
    if _size([shard], footprint) <= budget:
        return shard
    return shard.above(_threshold([shard], footprint, budget))


def prune(shards: Iterable[ValuedTrie], footprint: Footprint, budget: float) -> ValuedTrie:
    """Join the shards within `budget` bytes, holding little more than twice that meanwhile."""
    threshold = -np.inf
    kept: list[ValuedTrie] = []
    for shard in shards:
        kept.append(shard.above(threshold))
        if _size(kept, footprint) > 2 * budget:
            threshold = _threshold(kept, footprint, budget)
            kept = [shard.above(threshold) for shard in kept]
    if _size(kept, footprint) > budget:
        threshold = _threshold(kept, footprint, budget)
    kept = [shard.above(threshold) for shard in kept]
    return ValuedTrie(
        joined([shard.trie for shard in kept]),
        list(map(np.concatenate, zip(*(shard.contexts for shard in kept), strict=True))),
        list(map(np.concatenate, zip(*(shard.entries for shard in kept), strict=True))),
    )


def normalise(trie: Trie) -> None:
    """Set each back-off weight so that its context's probabilities sum to 1."""
    for depth, level in enumerate(trie[1:], 1):
        lower = scores_at(trie, depth - 1, level.parent[level.context], level.word)
        left, lower_left = (
            _left_over(level.context, np.exp(scores, dtype=float), len(level.parent))
            for scores in (level.score, lower)
        )
        level.backoff = np.log(left / lower_left)


def _left_over(context: Array, probability: Array, contexts: int) -> Array:
    left: Array = np.maximum(1 - np.bincount(context, probability, contexts), _ALMOST_NOTHING)
    return left


def _size(shards: list[ValuedTrie], footprint: Footprint) -> float:
    return sum(len(worths) * price for shard in shards for worths, price in shard.priced(footprint))


def _threshold(shards: list[ValuedTrie], footprint: Footprint, budget: float) -> float:
    """The lowest worth above which everything fits, by bisection over the bits of a float."""
    priced = [item for shard in shards for item in shard.priced(footprint)]
    too_low, enough = -1, int(np.float32(np.inf).view(np.int32))
    while enough - too_low > 1:
        middle = (too_low + enough) // 2
        worth = np.int32(middle).view(np.float32)
        if sum(np.count_nonzero(worths > worth) * price for worths, price in priced) <= budget:
            enough = middle
        else:
            too_low = middle
    return float(np.int32(enough).view(np.float32))
