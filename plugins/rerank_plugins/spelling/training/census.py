"""The words of the text and the lists together, and which of them are slips."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import rerank
from rerank_plugins.spelling.habits import Habits
from rerank_plugins.spelling.search.alphabet import Alphabet
from rerank_plugins.spelling.search.graph import Graph
from rerank_plugins.spelling.search.nearest import Effort, Finder, Shelf
from rerank_plugins.spelling.training.lists import read_words

_IN_DICTIONARY, _IN_LEXICON = 1.5, 0.3
"""What being in such a list adds to a word's count in the text."""
_RARER_BY = 1.5
"""A slip is rarer than its word by the cost of the error, and by this much more."""
_ANY_SOURCE = Effort(count=1, reach=6.5)


class Census:
    """A word's rate is the sum of its rates in the text and in each list that has counts."""

    def __init__(
        self, host: rerank.Host, corpus: rerank.Corpus, dictionaries: Sequence[Path], lexicons: Sequence[Path]
    ) -> None:
        words = slice(host.vocabulary.first_word, None)
        self.spellings = dict(zip(host.vocabulary.keys[words], host.vocabulary.spellings[words], strict=True))
        self._checked: set[str] = set()
        self._in_lists: dict[str, float] = {}
        self._in_text: Counter[str] = Counter()
        for counts in corpus.map(_count_words, "Counting words"):
            self._in_text.update(counts)
        self._text_size = self._in_text.total() or 1
        for path in dictionaries:
            self._checked.update(self._add(path, host, _IN_DICTIONARY))
        for path in lexicons:
            self._add(path, host, _IN_LEXICON)

    def cost(self, key: str) -> float:
        """Up to a constant."""
        return -math.log(max(self._in_text[key], _IN_LEXICON) / self._text_size + self._in_lists.get(key, 0))

    def slips(self, alphabet: Alphabet, finder: Finder, habits: Habits) -> set[str]:
        """Words that cannot be words, or that are as rare as a slip for a common word would be.

        Names are spared, and so is all that a dictionary has.
        """
        keys = sorted(self.spellings)
        shelves = [Shelf(Graph.of(keys, np.array(list(map(self.cost, keys))), alphabet))]
        impossible = re.compile(habits.impossible or "$^")
        doubtful = [key for key in keys if key not in self._checked and self.spellings[key] == key]
        return {
            key
            for key in rerank.show_progress(doubtful, "Weeding")
            if impossible.search(key)
            or finder.nearest(key, shelves, _ANY_SOURCE, under=self.cost(key) - _RARER_BY)
        }

    def _add(self, path: Path, host: rerank.Host, credit: float) -> list[str]:
        listed = list(rerank.show_progress(read_words(path, host), f"Reading {path.name}"))
        if not listed:
            raise rerank.RerankError(f"{path} has no words. Write one a line, with or without a count.")
        total = sum(count for _, count in listed) or 1
        for (text, key, _), count in listed:
            if key not in self.spellings or (text == key and not host.vocabulary.id_of(key)):
                self.spellings[key] = text
            self._in_lists[key] = self._in_lists.get(key, 0) + count / total + credit / self._text_size
        return [token.key for token, _ in listed]


def _count_words(passage: "rerank.Passage") -> Counter[str]:
    return Counter(token.key for sentence in passage.sentences() for token in sentence if token.is_word)
