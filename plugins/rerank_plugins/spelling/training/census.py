"""The words of the text and the lists together, and which of them are slips."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

import rerank
from rerank_plugins.spelling.habits import Habits
from rerank_plugins.spelling.search.alphabet import Alphabet
from rerank_plugins.spelling.search.graph import Graph
from rerank_plugins.spelling.search.nearest import Effort, Finder, Shelf
from rerank_plugins.spelling.training.lists import read_words

_UNSEEN = 0.3
"""The count that a word gets for being in a list."""
_RARER_BY = 1.0
"""A slip is rarer than its word by the cost of the error, and by this much more."""
_ANY_SOURCE = Effort(count=1, beam=0, reach=9, edges=0)


class Census:
    """A word's rate is the mean of its rates in the text and in each list that has counts."""

    def __init__(
        self, host: rerank.Host, corpus: rerank.Corpus, dictionaries: Iterable[Path], lexicons: Iterable[Path]
    ) -> None:
        vocabulary = host.vocabulary
        self.spellings = dict(
            zip(
                vocabulary.keys[vocabulary.first_word :],
                vocabulary.spellings[vocabulary.first_word :],
                strict=True,
            )
        )
        self.checked: set[str] = set()
        """The words of the dictionaries, which are never weeded."""
        in_text: Counter[str] = Counter()
        for counts in corpus.map(_count_words, "Counting words"):
            in_text.update(counts)
        unseen = _UNSEEN / (in_text.total() + 1)
        self._rates = {key: in_text[key] / in_text.total() + unseen for key in self.spellings}
        for path in [*(dictionaries := list(dictionaries)), *lexicons]:
            listed = list(rerank.show_progress(read_words(path, host), f"Reading {path.name}"))
            if not listed:
                raise rerank.RerankError(f"{path} has no words. Write one a line, with or without a count.")
            total, in_all = sum(count for _, count in listed) or 1, in_text.total() or 1
            for (text, key, _), count in listed:
                if key not in self.spellings or text == key:
                    self.spellings[key] = key if text == key else text
                self._rates[key] = self._rates.get(key, in_text[key] / in_all) + count / total + unseen
            if path in dictionaries:
                self.checked.update(token.key for token, _ in listed)

    def cost(self, key: str) -> float:
        """Up to a constant."""
        return -math.log(self._rates[key])

    def slips(self, alphabet: Alphabet, finder: Finder, habits: Habits) -> set[str]:
        """Unchecked words that cannot be words, or that are as rare as a slip for a common word would be."""
        keys = sorted(self.spellings)
        shelves = [Shelf(Graph.of(keys, np.array(list(map(self.cost, keys))), alphabet))]
        impossible = re.compile(habits.impossible or "$^")
        return {
            key
            for key in rerank.show_progress([key for key in keys if key not in self.checked], "Weeding")
            if impossible.search(key)
            or finder.nearest(key, shelves, _ANY_SOURCE, under=self.cost(key) - _RARER_BY)
        }


def _count_words(passage: "rerank.Passage") -> Counter[str]:
    return Counter(token.key for sentence in passage.sentences() for token in sentence if token.is_word)
