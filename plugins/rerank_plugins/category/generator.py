"""The `category` plugin: proposes and scores words by the categories of the words before them."""

import functools
from pathlib import Path

import numpy as np

import rerank
from rerank_plugins.annotation.situation import Array
from rerank_plugins.category.growing import Pruning, grow
from rerank_plugins.category.membership import Membership
from rerank_plugins.category.tree import START, HistoryTree

_DEEPEST = 6


class Category:
    """A small language model over parts of speech, which can stand alone. Only training needs a tagger."""

    file_suffix = ".safetensors"

    def __init__(
        self,
        host: rerank.Host,
        depth: int = 2,
        own_categories: int = 400,
        min_count: int = 2,
        min_gain: float = 0.5,
        prune: bool = True,
        ambiguous: bool = True,
        lift: bool = False,
    ) -> None:
        if not isinstance(depth, int) or not 1 <= depth <= _DEEPEST:
            raise rerank.RerankError(f"depth is {depth!r}. Give a whole number from 1 to {_DEEPEST}.")
        if not isinstance(own_categories, int) or own_categories < 0:
            raise rerank.RerankError(f"own_categories is {own_categories!r}. Give a whole number, 0 or more.")
        if not isinstance(min_count, int) or min_count < 1:
            raise rerank.RerankError(f"min_count is {min_count!r}. Give a whole number, 1 or more.")
        if not isinstance(min_gain, int | float) or not min_gain >= 0:
            raise rerank.RerankError(f"min_gain is {min_gain!r}. Give a number, 0 or more.")
        if not all(isinstance(switch, bool) for switch in (prune, ambiguous, lift)):
            raise rerank.RerankError("prune, ambiguous and lift must each be true or false.")
        self._host = host
        self._depth = depth
        self._own_categories = own_categories
        self._pruning = Pruning(min_count, min_gain) if prune else Pruning(1, None)
        self._ambiguous = ambiguous
        self._lift = lift
        self._recent_chances = functools.lru_cache(256)(self._find_chances)

    def train(self, corpus: rerank.Corpus) -> None:
        from rerank_plugins.category.categories import categorise

        host = self._host
        host.component("syntax")  # Without a tagger, this says why nothing can be trained.
        lexicon, ngram = host.component("lexicon"), host.component("ngram")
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
        ranges, chances = self._host.matching_ids(context), self._chances(context)
        if not ranges:
            return rerank.Candidates()
        ids = np.concatenate([np.arange(*each) for each in ranges])
        if len(ranges) == 1:
            probabilities = self._words.between(chances, *ranges[0])
        else:
            probabilities = self._words.of(chances, ids)
        if len(ids) > limit:
            likely = probabilities >= np.partition(probabilities, -limit)[-limit]
            ids, probabilities = ids[likely], probabilities[likely]
        best = ids[np.argsort(-probabilities, kind="stable")[:limit]]
        return rerank.Candidates.from_ids(best.tolist(), self._host.vocabulary)

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> Array:
        """P(candidate | words before); with `lift`, over its probability with no context."""
        ids = np.array(candidates.ids, np.intp)
        scores = self._words.of(self._chances(context), ids)
        return scores / self._words.of(self._tree.after(()), ids) if self._lift else scores

    def probabilities_between(self, context: rerank.Context, start: int, end: int) -> Array:
        """What `score` gives, for each id of a half-open range."""
        scores = self._words.between(self._chances(context), start, end)
        return scores / self._words.between(self._tree.after(()), start, end) if self._lift else scores

    def _chances(self, context: rerank.Context) -> Array:
        return self._recent_chances(context.tokens[-self._depth :])

    def _find_chances(self, tokens: tuple[rerank.Token, ...]) -> Array:
        """Of each category coming next."""
        words = [self._words.shares(self._host.vocabulary.id_of(token.key)) for token in reversed(tokens)]
        return self._tree.after([*words, [(START, 1.0)]])
