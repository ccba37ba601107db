"""A word's vector is the sum of three: its own, its stem's and its ending's. So rare words learn from kin."""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np

import rerank
from rerank import Array

_STEM_LETTERS = 5
_ENDING_LETTERS = 3
_WORDS_PER_ENDING = 40
"""An ending that fewer words have gives way to the last letter alone."""


def word_parts(host: rerank.Host, frequencies: Array, words: int) -> Array:
    """[id, part]: rows of one table. Beyond the `words` commonest, words of one ending have the same three."""
    vocabulary = host.vocabulary
    first, keys = vocabulary.first_word, vocabulary.keys
    common = np.arange(len(keys)) < first
    common[first + np.argsort(-frequencies[first:], kind="stable")[:words]] = True
    endings = Counter(key[-_ENDING_LETTERS:] for key in keys)

    def parts(word: int, key: str, spelling: str) -> Sequence[Hashable]:
        ending = key[-_ENDING_LETTERS:]
        shape = spelling[:1].isupper(), spelling.isupper()
        kind = (
            (*shape, ending if endings[ending] >= _WORDS_PER_ENDING else key[-1:]) if word >= first else None
        )
        return (word, key[:_STEM_LETTERS], kind) if common[word] else (-1, "", kind)

    rows: dict[Hashable, int] = {}
    described = map(parts, range(len(keys)), keys, vocabulary.spellings)
    return np.array([[rows.setdefault(part, len(rows)) for part in each] for each in described])
