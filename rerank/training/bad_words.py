"""Counting every offensive word as one token, `<bad>`, which is context and never a suggestion."""

from collections.abc import Sequence

import numpy as np

from rerank.filters.offensive import WordList
from rerank.model.arrays import Array
from rerank.text.vocabulary import BAD, Vocabulary


def tag_bad_words(vocabulary: Vocabulary, keys: Sequence[str]) -> tuple[Vocabulary, Array]:
    """The vocabulary with `<bad>` in place of the filter's words, and the id in it of each of `keys`."""
    is_clean = WordList(vocabulary.language.code).is_clean
    clean = [word for word, key in zip(vocabulary.spellings, vocabulary.keys, strict=True) if is_clean(key)]
    tagged = Vocabulary.of([*clean, BAD], vocabulary.language)
    return tagged, np.array([tagged.id_of(key if is_clean(key) else BAD) for key in keys], np.int32)
