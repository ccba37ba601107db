"""Entropy pruning (Stolcke) and importance pruning (Op-Ngram), within a budget of bytes."""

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
class ScoredTrie:
    """A shard with the pruning score of each context and entry, from level 1 on.

    Nothing is worth more than what it hangs from, so any threshold leaves a whole trie.
    """

    trie: Trie
    contexts: list[Array]
    entries: list[Array]

    def above(self, threshold: float) -> "ScoredTrie":
        kept = ScoredTrie(self.trie[:1], [], [])
        parents = np.ones(1, bool)
        for level, contexts, entries in zip(self.trie[1:], self.contexts, self.entries, strict=True):
            kept.trie.append(level.selected(parents, contexts > threshold, entries > threshold))
            kept.contexts.append(contexts[contexts > threshold])
            kept.entries.append(entries[entries > threshold])
            parents = contexts > threshold
        return kept

    def priced(self, footprint: Footprint) -> list[tuple[Array, float]]:
        """Each array of pruning_scores, with the bytes that one of its items takes."""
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
    """How often each entry would be missed: the loss for scores that are not a distribution."""
    losses: Array = estimate.occurrences[level.context] * estimate.probability
    return losses


def importances(level: Grams, estimate: Estimate, shorter: Estimate) -> Array:
    """Op-Ngram's equation 2: an entry's count, times how far its score exceeds what backing off would give."""
    backed_off = estimate.backoff[level.context] * shorter.probability[level.shorter]
    gains: Array = frequency_losses(level, estimate, shorter) * (estimate.probability - backed_off)
    return gains


def ranked(trie: Trie, pruning_scores: list[Array]) -> ScoredTrie:
    """Score the entries as given, and each context as the best that hangs from it."""
    scored = ScoredTrie(trie, [], [pruning_score.astype(np.float32) for pruning_score in pruning_scores])
    for depth in range(len(trie) - 1, 0, -1):
        best = np.full(len(trie[depth].parent), -np.inf, np.float32)
        np.maximum.at(best, trie[depth].context, scored.entries[depth - 1])
        if scored.contexts:
            np.maximum.at(best, trie[depth + 1].parent, scored.contexts[0])
        scored.contexts.insert(0, best)
    return scored


def per_byte(trie: Trie, losses: list[Array], footprint: Footprint) -> ScoredTrie:
    """Score by loss per byte. A context has to be paid for by its best entries together, or by a longer one."""
    scored = ScoredTrie(trie, [], [])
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
        pruning_score = np.maximum.reduceat(gained / spent, starts).astype(np.float32)
        if scored.contexts:
            np.maximum.at(pruning_score, trie[depth + 1].parent, scored.contexts[0])
        scored.contexts.insert(0, pruning_score)
        scored.entries.insert(0, np.minimum(loss / np.float32(footprint.entry), pruning_score[level.context]))
    return scored


def within(shard: ScoredTrie, footprint: Footprint, budget: float) -> ScoredTrie:
    """The shard without what could not be kept even if there were no other."""
    if _size([shard], footprint) <= budget:
        return shard
    return shard.above(_threshold([shard], footprint, budget))


def prune(shards: Iterable[ScoredTrie], footprint: Footprint, budget: float) -> ScoredTrie:
    """Join the shards within `budget` bytes, holding little more than twice that meanwhile."""
    threshold = -np.inf
    kept: list[ScoredTrie] = []
    for shard in shards:
        kept.append(shard.above(threshold))
        if _size(kept, footprint) > 2 * budget:
            threshold = _threshold(kept, footprint, budget)
            kept = [shard.above(threshold) for shard in kept]
    if _size(kept, footprint) > budget:
        threshold = _threshold(kept, footprint, budget)
    kept = [shard.above(threshold) for shard in kept]
    return ScoredTrie(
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


def _size(shards: list[ScoredTrie], footprint: Footprint) -> float:
    return sum(
        len(pruning_scores) * price for shard in shards for pruning_scores, price in shard.priced(footprint)
    )


def _threshold(shards: list[ScoredTrie], footprint: Footprint, budget: float) -> float:
    """The lowest pruning score above which everything fits, by bisection over the bits of a float."""
    priced = [item for shard in shards for item in shard.priced(footprint)]
    too_low, enough = -1, int(np.float32(np.inf).view(np.int32))
    while enough - too_low > 1:
        middle = (too_low + enough) // 2
        pruning_score = np.int32(middle).view(np.float32)
        if (
            sum(np.count_nonzero(pruning_scores > pruning_score) * price for pruning_scores, price in priced)
            <= budget
        ):
            enough = middle
        else:
            too_low = middle
    return float(np.int32(enough).view(np.float32))
