"""From the unpruned estimate, with its pruning scores, to a table of any size."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from rerank.model.arrays import Array
from rerank.ngram.ready import ready_lists
from rerank.ngram.table import Table
from rerank.text.vocabulary import Vocabulary
from rerank.training.ngrams.pruning import ScoredTrie, normalise
from rerank.training.recipe import Ngrams

_MOST_TRIALS = 12
_FULL_ENOUGH = 0.998
_USUAL_BYTES_PER_ENTRY = 3
_RAREST = 29.999
"""Op-Ngram's bound on -log10 of a score, which keeps three decimals within two bytes."""


@dataclass
class UnprunedEstimate:
    scored: ScoredTrie
    settings: Ngrams
    vocabulary: Vocabulary

    def thresholds(self) -> Array:
        """Pruning scores, descending: that at index n keeps at most n n-grams that are longer than a word."""
        return np.sort(np.concatenate([*self.scored.entries, [-np.inf]], dtype=np.float32))[::-1]

    def table(self, threshold: float = -np.inf) -> Table:
        """The table of the n-grams whose pruning score is above `threshold`."""
        settings, trie = self.settings, self.scored.above(threshold).trie
        if settings.smoothing == "kneser-ney":
            normalise(trie)
        if settings.decimals:
            trie = [dataclasses.replace(level, score=cut(level.score, settings.decimals)) for level in trie]
        return Table.from_trie(
            trie,
            settings.bits,
            additive=settings.smoothing == "laplace",
            deflated="table" in settings.compress,
            ready=ready_lists(trie[0].score, self.vocabulary, settings.ready) if settings.ready else None,
        )

    def table_within(self, size: int) -> Table:
        """Nearly the fullest table whose file has at most `size` bytes; if there is none, the emptiest.

        What compression will gain cannot be foreseen, so this writes tables, and interpolates between them.
        """
        pruning_scores = self.thresholds()
        best = self.table(np.inf)
        few, few_bytes = 0, len(best.as_bytes())
        many, many_bytes = len(pruning_scores), None
        bytes_per_entry: float = _USUAL_BYTES_PER_ENTRY
        for _ in range(_MOST_TRIALS):
            if few_bytes >= _FULL_ENOUGH * size or many - few <= 1:
                break
            missing = (1 + _FULL_ENOUGH) / 2 * size - few_bytes
            count = min(few + max(1, int(missing / bytes_per_entry)), many - 1)
            table = self.table(pruning_scores[count])
            taken = len(table.as_bytes())
            bytes_per_entry = max(taken - few_bytes, 1) / (count - few)
            if taken > size:
                many, many_bytes = count, taken
                continue
            best, few, few_bytes = table, count, taken
            if many_bytes:
                bytes_per_entry = (many_bytes - few_bytes) / (many - few)
        return best


def cut(scores: Array, decimals: int) -> Array:
    """Natural logarithms, with only so many decimals left of the common ones."""
    steps = np.floor(np.minimum(-scores.astype(float) / np.log(10), _RAREST) * 10**decimals)
    kept: Array = -steps / 10**decimals * np.log(10)
    return kept
