"""The `category` plugin: proposes and scores words by the categories of the words before them."""

import functools
from pathlib import Path
from typing import Annotated

import numpy as np
from msgspec import Meta

import rerank
from rerank import Array
from rerank_plugins.category.growing import Pruning, grow
from rerank_plugins.category.membership import Membership
from rerank_plugins.category.tree import START, HistoryTree

_Switch = Annotated[bool, Meta()]


class Category:
    """A small language model over parts of speech, which can stand alone. Only training needs a tagger."""

    file_suffix = ".safetensors"

    def __init__(
        self,
        host: rerank.Host,
        depth: Annotated[int, Meta(ge=1, le=6)] = 2,
        own_categories: Annotated[int, Meta(ge=0)] = 400,
        min_count: Annotated[int, Meta(ge=1)] = 2,
        min_gain: Annotated[float, Meta(ge=0)] = 0.5,
        prune: _Switch = True,
        ambiguous: _Switch = True,
        lift: _Switch = False,
    ) -> None:
        self._host = host
        self._depth = depth
        self._own_categories = own_categories
        self._pruning = Pruning(min_count, min_gain) if prune else Pruning(1, None)
        self._ambiguous = ambiguous
        self._lift = lift
        self._recent_categories = functools.lru_cache(256)(self._find_categories)

    def train(self, corpus: rerank.Corpus) -> None:
        from rerank_plugins.category.categories import categorise
        from rerank_plugins.linguistic.annotation.lexicon import WordAnnotations

        host = self._host
        host.component("syntax")  # Without a tagger, this says why nothing can be trained.
        lexicon, ngram = host.component("lexicon", WordAnnotations), host.ngram
        ids, places = lexicon.examples.ids, lexicon.examples["places"]
        found = categorise(lexicon, host.vocabulary.first_word, self._own_categories, self._ambiguous)
        expected = len(ids) * np.array([*map(ngram.frequency, range(len(host.vocabulary)))])
        # A word that the text lacks counts for less than one use, in the order that the n-gram gives.
        self._words = Membership.counted(ids, found.tokens, found.guesses, expected / (1 + expected))
        self._tree = grow(found.tokens, places, found.size, self._depth, self._pruning)

    def save(self, path: Path) -> None:
        rerank.save_arrays(path, {**self._words.arrays, **self._tree.arrays}, {"depth": self._depth})

    def load(self, path: Path) -> None:
        arrays, details = rerank.load_arrays(path)
        self._words, self._tree, self._depth = Membership(arrays), HistoryTree(arrays), details["depth"]

    def generate(self, context: rerank.Context, limit: int) -> rerank.Candidates:
        ranges, next_categories = self._host.matching_ids(context), self._categories_after(context)
        if not ranges:
            return rerank.Candidates()
        ids = np.concatenate([np.arange(*each) for each in ranges])
        if len(ranges) == 1:
            probabilities = self._words.between(next_categories, *ranges[0])
        else:
            probabilities = self._words.of(next_categories, ids)
        if len(ids) > limit:
            likely = probabilities >= np.partition(probabilities, -limit)[-limit]
            ids, probabilities = ids[likely], probabilities[likely]
        best = ids[np.argsort(-probabilities, kind="stable")[:limit]]
        return rerank.Candidates.from_ids(best.tolist(), self._host.vocabulary)

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> Array:
        """P(candidate | words before); with `lift`, over its probability with no context."""
        ids = np.array(candidates.ids, np.intp)
        scores = self._words.of(self._categories_after(context), ids)
        return scores / self._words.of(self._tree.after(()), ids) if self._lift else scores

    def probabilities_between(self, context: rerank.Context, start: int, end: int) -> Array:
        """What `score` gives, for each id of a half-open range."""
        scores = self._words.between(self._categories_after(context), start, end)
        return scores / self._words.between(self._tree.after(()), start, end) if self._lift else scores

    def _categories_after(self, context: rerank.Context) -> Array:
        return self._recent_categories(context.tokens[-self._depth :])

    def _find_categories(self, tokens: tuple[rerank.Token, ...]) -> Array:
        """The probability of each category coming next."""
        words = [self._words.shares(self._host.vocabulary.id_of(token.key)) for token in reversed(tokens)]
        return self._tree.after([*words, [(START, 1.0)]])
