"""How often each token occurs in each source, and in which spellings."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from rerank.model.arrays import Array
from rerank.text.casing import usual_spelling
from rerank.text.language import Language
from rerank.training.chunks import Chunk, Role, Tally
from rerank.training.listed_words import ListedWords

_EM_ROUNDS = 40


class WordCounts:
    """Counts by position in `keys`: `counts[source, key]` and `dev_counts[key]`. Held-out lines are in both.

    The `listed` words have keys too, though the text may never use them.
    """

    def __init__(
        self,
        tallies: Iterable[Tally],
        sources: int,
        corrections: Mapping[str, str],
        language: Language,
        listed: ListedWords,
    ) -> None:
        self.listed = listed
        self._language = language
        corrected = {language.fold(wrong): language.fold(right) for wrong, right in corrections.items()}
        self._forms: dict[tuple[str, str], int] = {}
        is_word: dict[str, bool] = {}
        numbered: list[tuple[Chunk, Array, Array, Array]] = []
        for tally in tallies:
            forms = []
            for text, key, token_is_word in tally.tokens:
                if key in corrected:
                    text = key = corrected[key]
                is_word[key] = token_is_word
                forms.append(self._forms.setdefault((key, text if token_is_word else key), len(self._forms)))
            numbered.append((tally.chunk, np.array(forms, np.int32), tally.inside, tally.opening))
        self._numbered = numbered
        is_word |= {key: True for key in listed.shares if key not in corrected}
        self.keys = list(is_word)
        self.index = {key: position for position, key in enumerate(self.keys)}
        self.is_word = np.fromiter(is_word.values(), bool)
        key_of_form = np.array([self.index[key] for key, _ in self._forms], np.int32)
        self.key_numbers = {chunk: key_of_form[forms] for chunk, forms, _, _ in numbered}
        self.counts = np.zeros((sources, len(self.keys)), np.float32)
        self.dev_counts = np.zeros(len(self.keys))
        self._held_out = np.zeros_like(self.counts)
        for chunk, _, inside, opening in numbered:
            counts = np.bincount(self.key_numbers[chunk], inside + opening, len(self.keys))
            if chunk.role is not Role.DEV:
                self.counts[chunk.source] += counts
            if chunk.role is not Role.TRAINING:
                self.dev_counts += counts
            if chunk.role is Role.HELD_OUT:
                self._held_out[chunk.source] += counts

    def rates(self) -> Array:
        """Each key's share of each source."""
        rates: Array = self.counts / self.counts.sum(axis=1, keepdims=True)
        return rates

    def source_weights(self) -> Array:
        """The mixture of the sources' word frequencies that best fits the dev text; without one, their sizes."""
        sizes = self.counts.sum(axis=1, dtype=float)
        weights: Array = sizes / sizes.sum()
        in_dev = np.flatnonzero(self.dev_counts)
        if len(in_dev):
            seen = self.counts[:, in_dev] - self._held_out[:, in_dev] + 1e-6
            rates = seen / (sizes - self._held_out.sum(axis=1))[:, None]
            for _ in range(_EM_ROUNDS):
                shares = weights[:, None] * rates
                weights = (shares / shares.sum(axis=0)) @ self.dev_counts[in_dev] / self.dev_counts.sum()
        return weights

    def spellings(self, keys: Iterable[str], votes: Array) -> list[str]:
        """The usual spelling of each key. An occurrence in a source counts for that source's `votes`."""
        totals = np.zeros((2, len(self._forms)))
        for chunk, forms, *counts in self._numbered:
            if chunk.role is not Role.DEV:
                for total, count in zip(totals, counts, strict=True):
                    np.add.at(total, forms, count * votes[chunk.source])
        inside: dict[str, dict[str, float]] = defaultdict(dict)
        opening: dict[str, dict[str, float]] = defaultdict(dict)
        for (key, text), within, first in zip(self._forms, *totals.tolist(), strict=True):
            if within:
                inside[key][text] = within
            if first:
                opening[key][text] = first
        for key, spelling in self.listed.spellings.items():
            inside.setdefault(key, {spelling: 1})
        return [usual_spelling(key, inside[key], opening[key] or {key: 1}, self._language) for key in keys]
