"""The n-gram file: a trie, quantised and bit-packed. search.py describes the columns."""

import itertools
import zlib
from collections.abc import Iterable, Mapping
from math import exp
from pathlib import Path
from typing import Any

import numpy as np

from rerank.errors import DamagedFileError
from rerank.model.arrays import Array, encode_arrays, load_arrays
from rerank.ngram.deflation import deflate, inflate, whole_bytes
from rerank.ngram.packing import pack, quantise, unpack
from rerank.ngram.ready import ReadySearch
from rerank.ngram.search import BLOCK_BITS, Chain, Packed, Search
from rerank.ngram.trie import Level, Trie

_HEADER_BYTES = 2048
_NO_BACKOFF = np.zeros(1 << 16)


class Table:
    """Scores words after a history of ids.

    An `additive` table is a sum over orders, as Laplace interpolation is. There a word backs off with no
    penalty, and the back-off column holds what the longest context adds to every word's probability.
    """

    def __init__(self, arrays: Mapping[str, Array], details: Mapping[str, Any]) -> None:
        self._arrays = arrays
        self._details = details
        self.entry_counts: list[int] = details["entries"]
        self.order = len(self.entry_counts)
        self.additive: bool = details["additive"]
        columns = {name: Packed(arrays[name], width) for name, width in details["widths"].items()}
        scores, backoffs, layers = (
            arrays["scores"].astype(float),
            arrays["backoffs"].astype(float),
            arrays["layers"],
        )
        _check_sizes(arrays, details)
        parents = sum(details["contexts"][:-1])
        self._search = Search(columns, scores, _NO_BACKOFF if self.additive else backoffs, layers, parents)
        self._floors = Search(columns, scores, backoffs, layers, parents)
        # With every score 0 and every back-off 1, a word's score is how often it backed off.
        self.steps_back = Search(
            columns, np.zeros_like(scores), np.ones_like(backoffs), layers, parents
        ).score
        self.match = self._search.match
        self.best = (ReadySearch(self._search, arrays["ready"]) if "ready" in arrays else self._search).best
        self.log_scores = self._search.score

    def probabilities(self, chain: Chain, words: Iterable[int]) -> list[float]:
        floor = exp(self._floors.backoff(chain[0])) if self.additive else 0.0
        return self._search.probabilities(chain, words, floor)

    def probabilities_between(self, chain: Chain, low: int, high: int) -> Array:
        """The probability of each id in a half-open range, at a few nanoseconds a word."""
        scores = np.empty(high - low)
        self._search.spread(chain, low, high, scores)
        return np.exp(scores) + (exp(self._floors.backoff(chain[0])) if self.additive else 0.0)

    @classmethod
    def load(cls, path: Path) -> "Table":
        arrays, details = load_arrays(path)
        try:
            return cls(inflate(arrays, details["widths"]) if details.get("deflated") else arrays, details)
        except (zlib.error, LookupError, ValueError, TypeError, AttributeError, OverflowError) as error:
            raise DamagedFileError(path) from error

    def save(self, path: Path) -> None:
        path.write_bytes(self.as_bytes())

    def as_bytes(self) -> bytes:
        arrays, details = self._arrays, self._details
        return encode_arrays(
            deflate(arrays, details["widths"]) if details.get("deflated") else arrays, details
        )

    @classmethod
    def from_trie(
        cls, trie: Trie, bits: int, additive: bool = False, deflated: bool = False, ready: Array | None = None
    ) -> "Table":
        """Quantise and pack a trie. A `deflated` table has a smaller file, but cannot be mapped."""
        score_codes, scores = quantise(np.concatenate([level.score for level in trie]), bits)
        backoff_codes, backoffs = quantise(np.concatenate([level.backoff for level in trie]), bits)
        layers = _with_maxima(score_codes)
        children = [np.bincount(b.parent, minlength=len(a.parent)) for a, b in itertools.pairwise(trie)]
        entries = [np.bincount(level.context, minlength=len(level.parent)) for level in trie]
        columns = {
            "context_word": np.concatenate([level.oldest_word for level in trie]),
            "context_backoff": backoff_codes,
            "first_child": np.cumsum(np.concatenate([[1], *children])),
            "first_entry": np.cumsum(np.concatenate([[0], *entries])),
            "entry_word": np.concatenate([level.word for level in trie]),
            "entry_score": np.concatenate(layers),
        }
        widths = {name: max(1, int(column.max()).bit_length()) for name, column in columns.items()}
        if deflated:
            widths = {name: whole_bytes(width) for name, width in widths.items()}
        arrays = {name: pack(column, widths[name]) for name, column in columns.items()}
        if ready is not None:
            arrays["ready"] = ready
        arrays["layers"] = np.cumsum([0, *map(len, layers[:-1])], dtype=np.uint32)
        arrays["scores"], arrays["backoffs"] = scores.astype(np.float32), backoffs.astype(np.float32)
        details = {
            "widths": widths,
            "contexts": [len(level.parent) for level in trie],
            "entries": [len(level.word) for level in trie],
            "additive": additive,
        }
        return cls(arrays, details | ({"deflated": True} if deflated else {}))

    def to_trie(self) -> Trie:
        context_ends, entry_ends = np.cumsum(self._details["contexts"]), np.cumsum(self.entry_counts)
        contexts, entries = context_ends[-1], entry_ends[-1]
        parents = contexts - self._details["contexts"][-1]
        parent = np.concatenate([[0], _owners(self._column("first_child", parents + 1))])
        oldest_word = self._column("context_word", contexts)
        backoff = self._arrays["backoffs"][self._column("context_backoff", contexts)]
        context = _owners(self._column("first_entry", contexts + 1))
        word = self._column("entry_word", entries)
        score = self._arrays["scores"][self._column("entry_score", entries)]
        trie, parent_start, start, first = [], 0, 0, 0
        for end, last in zip(context_ends, entry_ends, strict=True):
            own, theirs = slice(start, end), slice(first, last)
            contexts_part = (parent[own] - parent_start, oldest_word[own], backoff[own])
            trie.append(Level(*contexts_part, context[theirs] - start, word[theirs], score[theirs]))
            parent_start, start, first = start, end, last
        return trie

    def _column(self, name: str, count: int) -> Array:
        return unpack(self._arrays[name], self._details["widths"][name], count)


class Footprint:
    """Upper bounds, in bytes, on what the parts of a table take in a file of at most `budget` bytes."""

    def __init__(self, words: int, order: int, bits: int, budget: int) -> None:
        word_bits = (words - 1).bit_length()
        self.entry: float = (word_bits + bits / (1 - 2**-BLOCK_BITS)) / 8
        index_bits = int(budget / self.entry).bit_length()
        # Only a context that can have children stores where they start.
        self.contexts = [(word_bits + bits + index_bits * (1 + (d < order - 1))) / 8 for d in range(order)]
        self._levels = 1 << bits
        self._words = words

    def fixed(self, entries: int) -> float:
        """The header, the root, and the two lists of quantised values, for at most this many entries."""
        return _HEADER_BYTES + self._words * self.entry + 8 * min(self._levels, entries)


def _check_sizes(arrays: Mapping[str, Array], details: Mapping[str, Any]) -> None:
    contexts, entries = sum(details["contexts"]), sum(details["entries"])
    counts = {"context_word": contexts, "context_backoff": contexts, "first_entry": contexts + 1}
    counts |= {"first_child": contexts - details["contexts"][-1] + 1, "entry_word": entries}
    counts["entry_score"] = int(arrays["layers"][-1]) + 1
    if any(32 * (len(arrays[name]) - 1) < count * details["widths"][name] for name, count in counts.items()):
        raise ValueError("a column is too short")


def _with_maxima(codes: Array) -> list[Array]:
    layers = [codes]
    while len(layers[-1]) > 1:
        layers.append(np.maximum.reduceat(layers[-1], np.arange(0, len(layers[-1]), 1 << BLOCK_BITS)))
    return layers


def _owners(starts: Array) -> Array:
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))
