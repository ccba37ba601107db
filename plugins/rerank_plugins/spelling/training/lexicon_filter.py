"""The lexicon filter: telling which counted words are typos for commoner ones."""

import functools
import math
import re
from collections.abc import Callable

import numpy as np

import rerank
from rerank_plugins.spelling.habits import Habits
from rerank_plugins.spelling.search.alphabet import Alphabet
from rerank_plugins.spelling.search.dawg import Dawg
from rerank_plugins.spelling.search.nearest import Finder, Near, SearchLimits, WeightedLexicon
from rerank_plugins.spelling.training.word_counts import LexiconCounts

_RARER_BY = 1.5
"""A typo is rarer than its word by the cost of the error, and by this much more."""
_UNLISTED_RARER_BY = 0.5
"""The same for a word that only the text has, when there are lists."""
_ANY_SOURCE = SearchLimits(most_words=1, reach=6.5)

_SOURCES = SearchLimits(most_words=4, reach=9)
_LEAST_MARGIN = -2.0
_SHORT, _PER_LETTER = 8, 0.75
_PER_SIGHTING = 1.2
"""These margins weigh the English typos that stay against the real words that go."""
_ENDING = 2


class LexiconFilter:
    """Finds the typos in a lexicon. Names are spared, and so is all that a dictionary has."""

    def __init__(self, counts: LexiconCounts, alphabet: Alphabet, finder: Finder, habits: Habits) -> None:
        self._counts = counts
        self._finder = finder
        self._impossible = re.compile(habits.impossible or "$^")
        keys = sorted(counts.spellings)
        self._shelves = [WeightedLexicon(Dawg.of(keys, np.array(list(map(counts.cost, keys))), alphabet))]
        self._doubtful = [key for key in keys if key not in counts.checked and counts.spellings[key] == key]

    def typos(self, has_lists: bool, has_rare_words: bool) -> set[str]:
        """A word that the lists lack needs little against it. A text's rare word may also have lost a hyphen."""
        is_rare = functools.partial(
            self._is_rare_beside_another, _UNLISTED_RARER_BY if has_rare_words else _RARER_BY
        )
        tests: list[Callable[[str], bool]] = [is_rare] if has_lists else []
        if has_rare_words:
            closed_up = {line.partition(" ")[0] for line in self._counts.hyphenated()}
            tests += [closed_up.__contains__, self._is_typo_in_text]
        return {
            key
            for key in rerank.show_progress(self._doubtful, "Filtering the lexicon")
            if self._impossible.search(key) or any(is_typo(key) for is_typo in tests)
        }

    def _is_rare_beside_another(self, margin: float, key: str) -> bool:
        under = self._counts.cost(key) - margin
        return bool(self._finder.nearest(key, self._shelves, _ANY_SOURCE, under=under))

    def _is_typo_in_text(self, key: str) -> bool:
        """Whether a word is a typo, by a margin that varies, since no list vouches for short words."""
        cost = self._counts.cost(key)
        return any(
            near.error and cost - near.cost - near.error > self._margin(key, near)
            for near in self._finder.nearest(key, self._shelves, _SOURCES, under=cost - _LEAST_MARGIN)
        )

    def _margin(self, key: str, near: Near) -> float:
        """Wider for a short word, since most have a commoner neighbour, and for one that editors often let by.

        Two words that differ only at the end are more often forms of one word.
        """
        margin = (
            _LEAST_MARGIN
            + _PER_LETTER * max(_SHORT - len(key), 0)
            + _PER_SIGHTING * math.log(self._counts.in_edited_text[key] or 1)
        )
        shared = min(max(len(key), len(near.key)) - _ENDING, len(key), len(near.key))
        return max(margin, _RARER_BY) if key[:shared] == near.key[:shared] else margin
