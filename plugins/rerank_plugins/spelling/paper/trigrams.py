"""Equations 2 to 5: word trigrams, bigrams and unigrams, as plain counts."""

import functools
import hashlib
from collections.abc import Mapping, Sequence

import numpy as np

import rerank
from rerank import Array

WEIGHTS = (0.05, 0.7, 0.25)
"""Of the unigram, the bigram and the trigram."""

_START, _END = "<s>", "</s>"
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Trigrams:
    """An n-gram is known by a 64-bit hash of its words."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._hashes, self._counts = arrays["gram_hashes"], arrays["gram_counts"]
        self._words = int(arrays["word_count"][0])

    def estimates(self, before: Sequence[str], words: Sequence[str]) -> Array:
        """A row for each order: the words' probabilities after none, one and two of the sentence's words."""
        history, own = _hashes([_START, *before][-2:]), _hashes(words)
        rows = np.zeros((3, len(words)))
        rows[0] = self._count(own) / max(self._words, 1)
        for size in range(1, len(history) + 1):
            context = functools.reduce(_joined, history[-size:, None])
            rows[size] = self._count(_joined(context, own)) / max(self._count(context)[0], 1)
        return rows

    def _count(self, hashes: Array) -> Array:
        at = np.minimum(np.searchsorted(self._hashes, hashes), len(self._hashes) - 1)
        return np.where(self._hashes[at] == hashes, self._counts[at], 0)


def counted_trigrams(corpus: rerank.Corpus) -> dict[str, Array]:
    passages = list(corpus.map(_grams_of, "Counting trigrams"))
    hashes, counts = np.unique(np.concatenate([grams for grams, _ in passages]), return_counts=True)
    words = np.array([sum(words for _, words in passages)])
    return {"gram_hashes": hashes, "gram_counts": counts.astype(np.uint32), "word_count": words}


def _grams_of(passage: rerank.Passage) -> tuple[Array, int]:
    """Some span two sentences, but none of those is ever looked up."""
    sentences = [[token.key for token in sentence if token.is_word] for sentence in passage.sentences()]
    unigrams = _hashes([word for words in sentences for word in (_START, *words, _END)])
    bigrams = _joined(unigrams[:-1], unigrams[1:])
    return np.concatenate([unigrams, bigrams, _joined(bigrams[:-1], unigrams[2:])]), sum(map(len, sentences))


def _joined(context: Array, word: Array) -> Array:
    joined: Array = context * _MIXER + word
    return joined


def _hashes(words: Sequence[str]) -> Array:
    return np.frombuffer(b"".join(map(_digest, words)), "<u8")


@functools.lru_cache(1 << 16)
def _digest(word: str) -> bytes:
    return hashlib.blake2b(word.encode(errors="surrogatepass"), digest_size=8).digest()
