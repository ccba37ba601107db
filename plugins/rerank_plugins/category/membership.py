"""Which words each category has, which gives P(word | category) and P(category | word)."""

from collections.abc import Mapping

import numpy as np

from rerank import Array
from rerank_plugins.category.counts import decode, discount, encode, narrowed, starts_of
from rerank_plugins.category.tree import Shares

UNKNOWN = 0

_RARE_USES = 5
_LEAST_SHARE = 0.02
"""Each category of each word in a history multiplies the paths through the tree."""


class Membership:
    """A word has some `memberships`, each a `category` with a `count`. Words are in order of id.

    `UNKNOWN` stands for all words outside the vocabulary together.
    """

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.arrays = arrays
        self._starts = starts_of(arrays["memberships"])
        self._words = np.repeat(np.arange(len(arrays["memberships"])), arrays["memberships"])
        self._categories = arrays["category"].astype(np.intp)
        counts = decode(arrays["count"])
        self._emissions = counts / np.bincount(self._categories, counts)[self._categories]
        # A candidate is just one of the unknown words, and is rarer than a word that was seen once.
        unknown = slice(self._starts[UNKNOWN + 1])
        self._emissions[unknown] /= 8 * counts[unknown].sum() + 1

    @classmethod
    def counted(cls, ids: Array, categories: Array, guesses: Array, expected: Array) -> "Membership":
        """From each token's word and category. A word with no token has its guessed category and expected count.

        What is discounted from rare words goes to `UNKNOWN`, which so has their categories.
        """
        size = max(categories.max(), guesses.max()) + 1
        pairs, counts = np.unique(ids.astype(np.int64) * size + categories, return_counts=True)
        totals = np.bincount(ids, minlength=len(guesses))
        uses = totals[pairs // size]
        rare = uses <= _RARE_USES
        taken = rare * discount(totals) * counts / uses
        unseen = np.flatnonzero(totals == 0)
        every_pair = np.concatenate([pairs, pairs[rare] % size, unseen * size + guesses[unseen]])
        pairs, index = np.unique(every_pair, return_inverse=True)
        weights = np.bincount(index, np.concatenate([counts - taken, taken[rare], expected[unseen]]))
        return cls(
            {
                "memberships": narrowed(np.bincount(pairs // size)),
                "category": narrowed(pairs % size),
                "count": encode(weights),
            }
        )

    def shares(self, word: int) -> Shares:
        own = slice(self._starts[word], self._starts[word + 1])
        counts = decode(self.arrays["count"][own]).tolist()
        pairs, total = zip(self._categories[own].tolist(), counts, strict=True), sum(counts)
        return [(category, count / total) for category, count in pairs if count >= _LEAST_SHARE * total]

    def between(self, next_categories: Array, start: int, end: int) -> Array:
        """Equation 2 for a half-open range of ids, given the probability of each category coming next."""
        rows = slice(self._starts[start], self._starts[end])
        terms = next_categories.take(self._categories[rows]) * self._emissions[rows]
        return np.bincount(self._words[rows], terms, end)[start:]

    def of(self, next_categories: Array, ids: Array) -> Array:
        """The probability of each of some ids."""
        sizes = self._starts[ids + 1] - self._starts[ids]
        owners = np.repeat(np.arange(len(ids)), sizes)
        rows = np.arange(len(owners)) + (self._starts[ids] - starts_of(sizes)[:-1])[owners]
        return np.bincount(owners, next_categories[self._categories[rows]] * self._emissions[rows])
