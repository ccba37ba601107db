"""Op-Ngram's ready lists: the commonest words of all, and of each first letter."""

import itertools
from collections.abc import Sequence

import numpy as np

from rerank.model.arrays import Array
from rerank.ngram.search import Chain, Search
from rerank.text.vocabulary import Vocabulary


def ready_lists(scores: Array, vocabulary: Vocabulary, length: int) -> Array:
    """A row for each range of ids that has over `length` words: its start, its end, and its best words."""
    ids = range(vocabulary.first_word, len(vocabulary))
    letters = (list(group) for _, group in itertools.groupby(ids, lambda at: vocabulary.keys[at][0]))
    rows = [
        [group[0], group[-1] + 1, *group[0] + np.argsort(-scores[group], kind="stable")[:length]]
        for group in (list(ids), *letters)
        if len(group) > length
    ]
    return np.array(rows, np.uint32).reshape(-1, length + 2)


class ReadySearch:
    """Takes a ready list in place of searching the 1-grams, where one covers what was typed.

    That is exact, unless a context scores a listed word below what backing off would give it. A word
    just beyond the list may then be missed.
    """

    def __init__(self, search: Search, rows: Array) -> None:
        self._search = search
        self._lists = {(start, end): words for start, end, *words in rows.tolist()}

    def best(self, chain: Chain, ranges: Sequence[tuple[int, int]], count: int) -> list[int]:
        ready = self._lists.get(ranges[0], []) if len(ranges) == 1 else []
        if not 0 < count <= len(ready):
            return self._search.best(chain, ranges, count)
        if len(chain) == 1:
            return ready[:count]
        words = sorted({*self._search.best(chain[:-1], ranges, count), *ready})
        scores = dict(zip(words, self._search.score(chain, words), strict=True))
        return sorted(words, key=scores.__getitem__, reverse=True)[:count]
