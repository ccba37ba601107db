# cython: language_level=3, wraparound=False, initializedcheck=False
# cython: annotation_typing=False
"""Scoring and exact top-N search in a packed back-off table. Compiled: search.pxd has the C types.

Contexts form a trie, newest word first, so one walk from the root (context 0) passes every context that
a history matches. Each context owns a run of entries, in word order. The root has an entry for every word.
Every index is checked as it is used, which makes any file safe without a pass over it at the start.
"""

import math
from array import array
from collections.abc import Iterable, Sequence
from typing import Any

BLOCK_BITS = 4
"""Above the entries' scores stand layers of maxima, each over 2**BLOCK_BITS values of the layer below."""

Chain = tuple[int, ...]
"""The contexts that a history matches, from the longest to the root."""


class Packed:
    """Unsigned integers of `width` bits each, in 32-bit cells with one to spare."""

    def __init__(self, cells: Any, width: int) -> None:
        if not 1 <= width <= 32:
            raise ValueError("a column has 1 to 32 bits")
        self.cells = memoryview(cells)
        self.width = width
        self.mask = (1 << width) - 1

    def at(self, index: int) -> int:
        bit = index * self.width
        high = self.cells[(bit >> 5) + 1]
        return ((high << 32 | self.cells[bit >> 5]) >> (bit & 31)) & self.mask

    def first_from(self, value: int, start: int, end: int) -> int:
        """The first index in a sorted stretch that holds `value` or more."""
        while start < end:
            middle = (start + end) >> 1
            if self.at(middle) < value:
                start = middle + 1
            else:
                end = middle
        return start


class TopKHeap:
    """The best words so far, in a heap with the worst at its root. Of two equal scores, the lower id wins."""

    def __init__(self, size: int) -> None:
        """It starts full of places that any word beats."""
        self.size = size
        self.scores = array("d", [-1e300]) * size
        self.words = array("i", [-1]) * size

    def beats(self, score: float, word: int, at: int) -> bool:
        return score > self.scores[at] or (score == self.scores[at] and word < self.words[at])

    def replace_worst(self, score: float, word: int) -> None:
        at = 0
        while 2 * at + 1 < self.size:
            child = 2 * at + 1
            if child + 1 < self.size and self.beats(self.scores[child], self.words[child], child + 1):
                child += 1
            if not self.beats(score, word, child):
                break
            self.scores[at], self.words[at] = self.scores[child], self.words[child]
            at = child
        self.scores[at], self.words[at] = score, word

    def drain(self) -> list[int]:
        """The words, best first."""
        words = []
        while self.size:
            if self.words[0] >= 0:
                words.append(self.words[0])
            self.size -= 1
            self.replace_worst(self.scores[self.size], self.words[self.size])
        return words[::-1]


class Search:
    """Scores words, as natural logarithms, and finds the best by branch and bound. Threads can share it."""

    def __init__(
        self, columns: dict[str, Packed], scores: Any, backoffs: Any, layers: Any, parents: int
    ) -> None:
        """`layers` is where each layer starts in the score column. The first `parents` contexts may branch."""
        self.context_word = columns["context_word"]
        self.context_backoff = columns["context_backoff"]
        self.first_child = columns["first_child"]
        self.first_entry = columns["first_entry"]
        self.entry_word = columns["entry_word"]
        self.entry_score = columns["entry_score"]
        self.scores = memoryview(scores)
        self.backoffs = memoryview(backoffs)
        self.layers = memoryview(layers)
        self.parents = parents
        self.block_bits = BLOCK_BITS

    def match(self, newest_first: Iterable[int]) -> Chain:
        chain = [0]
        context = 0
        for word in newest_first:
            if context >= self.parents:
                break
            end = self.first_child.at(context + 1)
            context = self.context_word.first_from(word, self.first_child.at(context), end)
            if context == end or self.context_word.at(context) != word:
                break
            chain.append(context)
        chain.reverse()
        return tuple(chain)

    def score(self, chain: Chain, words: Iterable[int]) -> list[float]:
        return [self.score_of(chain, word) for word in words]

    def probabilities(self, chain: Chain, words: Iterable[int], floor: float) -> list[float]:
        return [floor + math.exp(self.score_of(chain, word)) for word in words]

    def score_of(self, chain: Chain, word: int) -> float:
        """A word's score, at a binary search for each context. An id out of range is the unknown word."""
        weight = 0.0
        entry = 0
        for context in chain:
            entry = self.find(context, word)
            if entry >= 0 or context == 0:
                break
            weight += self.backoffs[self.context_backoff.at(context)]
        return weight + self.scores[self.entry_score.at(max(entry, 0))]

    def spread(self, chain: Chain, low: int, high: int, scores: Any) -> None:
        """Put the score of each word from `low` to `high` in `scores`, in one pass over each context."""
        for shorter in range(len(chain)):
            weight = 0.0
            for longer in range(len(chain) - 1 - shorter):
                weight += self.backoffs[self.context_backoff.at(chain[longer])]
            context = chain[len(chain) - 1 - shorter]
            last = self.first_entry.at(context + 1)
            start = self.entry_word.first_from(low, self.first_entry.at(context), last)
            for entry in range(start, self.entry_word.first_from(high, start, last)):
                scores[self.entry_word.at(entry) - low] = weight + self.scores[self.entry_score.at(entry)]

    def best(self, chain: Chain, ranges: Sequence[tuple[int, int]], count: int) -> list[int]:
        """The `count` likeliest words in the id ranges, best first. Skips each block that cannot hold one."""
        count = min(count, self.first_entry.at(1))
        if count < 1:
            return []
        heap = TopKHeap(count)
        weight = 0.0
        for longer in range(len(chain)):
            context = chain[longer]
            first, last = self.first_entry.at(context), self.first_entry.at(context + 1)
            for low, high in ranges:
                start = self.entry_word.first_from(low, first, last)
                end = self.entry_word.first_from(high, start, last)
                layer = 0
                while (end - start) >> (self.block_bits * (layer + 1)):
                    layer += 1
                if start < end:
                    self.collect(heap, chain, longer, weight, layer, start, end)
            weight += self.backoffs[self.context_backoff.at(context)]
        return heap.drain()

    def collect(
        self, heap: TopKHeap, chain: Chain, longer: int, weight: float, layer: int, start: int, end: int
    ) -> None:
        """Offer entries `start` to `end`, but for words that one of the `longer` first contexts has scored."""
        shift = self.block_bits * layer
        for block in range(start >> shift, ((end - 1) >> shift) + 1):
            bound = weight + self.scores[self.entry_score.at(self.layers[layer] + block)]
            if bound < heap.scores[0]:
                continue
            first = max(start, block << shift)
            word = self.entry_word.at(first)
            if not heap.beats(bound, word, 0):
                continue
            if layer:
                self.collect(heap, chain, longer, weight, layer - 1, first, min(end, (block + 1) << shift))
                continue
            for index in range(longer):
                if self.find(chain[index], word) >= 0:
                    break
            else:
                heap.replace_worst(bound, word)

    def find(self, context: int, word: int) -> int:
        """The index of the context's entry for a word, or -1."""
        end = self.first_entry.at(context + 1)
        if context == 0:
            return word if 0 <= word < end else -1
        entry = self.entry_word.first_from(word, self.first_entry.at(context), end)
        return entry if entry < end and self.entry_word.at(entry) == word else -1

    def backoff(self, context: int) -> float:
        return float(self.backoffs[self.context_backoff.at(context)])
