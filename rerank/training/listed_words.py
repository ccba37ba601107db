"""Words that a model is to know whether or not its text has them."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from rerank.errors import RerankError
from rerank.model.arrays import Array
from rerank.progress import show_progress
from rerank.text.language import Language, standard_form
from rerank.text.tokens import WORD
from rerank.text.vocabulary import Vocabulary
from rerank.text.word_lists import read_word_list

_UNLISTED_SHARE = 0.1


class ListedWords:
    """By key: each word's spelling as first listed, and its share of the counts. Each list has the same say."""

    def __init__(self, paths: Iterable[Path], language: Language, encoding: str | None) -> None:
        self.spellings: dict[str, str] = {}
        self.shares: dict[str, float] = {}
        lists = [self._read(path, language, encoding) for path in paths]
        for counts in lists:
            total = sum(counts.values()) * len(lists)
            for key, count in counts.items():
                self.shares[key] = self.shares.get(key, 0.0) + count / total

    def prior(self, vocabulary: Vocabulary) -> Array | None:
        """Each id's probability before any text is read; None if no word of the vocabulary is listed."""
        listed = np.array([self.shares.get(key, 0.0) for key in vocabulary.keys])
        if not listed.any():
            return None
        prior: Array = (1 - _UNLISTED_SHARE) * listed / listed.sum() + _UNLISTED_SHARE / len(listed)
        return prior

    def _read(self, path: Path, language: Language, encoding: str | None) -> dict[str, float]:
        counts: dict[str, float] = defaultdict(float)
        for entry, count in show_progress(read_word_list(path, encoding, language.code), f"Reading {path}"):
            for word in WORD.findall(standard_form(entry)):
                key = language.fold(word)
                counts[key] += count or 1
                self.spellings.setdefault(key, word)
        if not counts:
            raise RerankError(
                f"There are no words in {path}. Give a word on each line, perhaps with a count."
            )
        return counts
