"""Negative sampling: drawing the words that the n-gram would have put at each place in a text."""

import numpy as np

from rerank.model.arrays import Array
from rerank.ngram.table import Table
from rerank.ngram.trie import pairs, positions
from rerank.text.vocabulary import START

_MOST_ATTEMPTS = 12


class Sampler:
    """Samples a back-off model by rejection: from each matched context, and again if a longer one has the word."""

    def __init__(self, table: Table, keep_probability: Array) -> None:
        """A word is drawn in proportion to its probability times its `keep_probability`."""
        self._trie = trie = table.to_trie()
        self._contexts = [pairs(level.parent, level.oldest_word) for level in trie]
        self._entries = [pairs(level.context, level.word) for level in trie]
        self._backoffs = [np.exp(level.backoff * (not table.additive)) for level in trie]
        masses = [np.exp(level.score, dtype=float) * keep_probability[level.word] for level in trie]
        self._running = [np.cumsum(np.append(0, mass)) for mass in masses]
        self._starts = [np.searchsorted(level.context, np.arange(len(level.parent) + 1)) for level in trie]

    def draw(self, ids: Array, places: Array, rows: Array, count: int, rng: np.random.Generator) -> Array:
        """`count` word ids for each of `rows`, given all tokens' ids and their places in their sentences."""
        chains = self._chains(ids, places, rows)
        shares = np.zeros(chains.shape)
        weight = np.ones(len(rows))
        for depth in reversed(range(len(self._trie))):
            matched = np.flatnonzero(chains[depth] >= 0)
            low, high = self._span(depth, chains[depth, matched])
            shares[depth, matched] = weight[matched] * (high - low)
            weight[matched] *= self._backoffs[depth][chains[depth, matched]] if depth else 1
        bounds = shares.cumsum(axis=0) / shares.sum(axis=0)
        # Tokens with like contexts are drawn for together, which keeps the searches in the processor's cache.
        order = np.lexsort(chains[::-1])
        drawn = np.zeros(len(rows) * count, np.int32)
        pending = (order[:, None] * count + np.arange(count)).ravel()
        for _ in range(_MOST_ATTEMPTS):
            tokens = pending // count
            depths = (rng.random(len(pending)) > bounds[:-1, tokens]).sum(axis=0)
            drawn[pending], shadowed = self._attempt(chains[:, tokens], depths, rng)
            pending = pending[shadowed]
        return drawn.reshape(len(rows), count)

    def _chains(self, ids: Array, places: Array, rows: Array) -> Array:
        """[depth, row]: the context of that length before the token, or -1."""
        chains = np.full((len(self._trie), len(rows)), -1)
        chains[0] = 0
        for depth in range(1, len(self._trie)):
            open_ = np.flatnonzero((chains[depth - 1] >= 0) & (places[rows] >= depth - 1))
            older = np.where(places[rows[open_]] >= depth, ids[np.maximum(rows[open_] - depth, 0)], START)
            chains[depth, open_] = positions(self._contexts[depth], pairs(chains[depth - 1, open_], older))
        return chains

    def _span(self, depth: int, contexts: Array) -> tuple[Array, Array]:
        starts, running = self._starts[depth], self._running[depth]
        return running[starts[contexts]], running[starts[contexts + 1]]

    def _attempt(self, chains: Array, depths: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        words, shadowed = np.zeros(len(depths), np.int32), np.zeros(len(depths), bool)
        for depth, level in enumerate(self._trie):
            shorter = np.flatnonzero((depths < depth) & (chains[depth] >= 0) & ~shadowed)
            shadowed[shorter] = (
                positions(self._entries[depth], pairs(chains[depth, shorter], words[shorter])) >= 0
            )
            here = np.flatnonzero(depths == depth)
            points = rng.uniform(*self._span(depth, chains[depth, here]))
            words[here] = level.word[np.searchsorted(self._running[depth][:-1], points, "right") - 1]
        return words, shadowed
