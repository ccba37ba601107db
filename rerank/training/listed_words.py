"""Words that a model is to know whether or not its text has them."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from rerank.errors import RerankError
from rerank.model.arrays import Array
from rerank.profile.word_lists import read_entries
from rerank.progress import show_progress
from rerank.text.language import Language, standard_form
from rerank.text.reader import read_lines
from rerank.text.tokens import WORD
from rerank.text.vocabulary import Vocabulary

_UNLISTED_SHARE = 0.1
_SPACED_COUNT = re.compile(r"(\S+)\s+0*([1-9][0-9]{0,14})")
"""As in most published frequency lists. In a person's own list, `Route 66` would be a phrase."""


class ListedWords:
    """By key: each word's spelling as first listed, and its share of the counts. Each list has the same say."""

    def __init__(self, paths: Iterable[Path], language: Language, encoding: str | None) -> None:
        self.spellings: dict[str, str] = {}
        self.shares: dict[str, float] = {}
        lists = [self._read(path, language, encoding) for path in paths]
        for counts in lists:
            total = counts.total() * len(lists)
            for key, count in counts.items():
                self.shares[key] = self.shares.get(key, 0.0) + count / total

    def prior(self, vocabulary: Vocabulary) -> Array | None:
        """Each id's probability before any text is read; None if no word of the vocabulary is listed."""
        listed = np.array([self.shares.get(key, 0.0) for key in vocabulary.keys])
        if not listed.any():
            return None
        prior: Array = (1 - _UNLISTED_SHARE) * listed / listed.sum() + _UNLISTED_SHARE / len(listed)
        return prior

    def _read(self, path: Path, language: Language, encoding: str | None) -> Counter[str]:
        counts: Counter[str] = Counter()
        entries = read_entries(read_lines(path, encoding, language.code), str(path))
        for entry, count in show_progress(entries, f"Reading {path}"):
            if count == 1 and (spaced := _SPACED_COUNT.fullmatch(entry)):
                entry, count = spaced[1], int(spaced[2])
            for word in WORD.findall(standard_form(entry)):
                key = language.fold(word)
                counts[key] += count
                self.spellings.setdefault(key, word)
        if not counts:
            raise RerankError(
                f"There are no words in {path}. Give a word on each line, perhaps with a count."
            )
        return counts
