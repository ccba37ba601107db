"""Look-up to detect, similar stems to propose, and word trigrams to rank."""

import functools
import math
from collections.abc import Mapping, Sequence

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.spelling.lexicon import LOWER
from rerank_plugins.spelling.offers import Offer
from rerank_plugins.spelling.paper.similarity import HashedLexicon, letters_of
from rerank_plugins.spelling.paper.stemmer import Stems
from rerank_plugins.spelling.paper.trigrams import WEIGHTS, Trigrams
from rerank_plugins.spelling.speller import Speller

_LONGEST_FOR_BIGRAMS = 5
_LEAST_PROBABILITY = 1e-6
_MOST_OFFERED = 5


class PaperMethod:
    """The paper's speller: `paper-1` compares bigrams with every word, `paper-2` hashes them, `paper-3` trigrams.

    `paper` is the paper's conclusion: the second for short words, and the third for long ones.
    """

    def __init__(self, host: rerank.Host, speller: Speller, name: str, arrays: Mapping[str, Array]) -> None:
        self._host = host
        self._speller = speller
        self._name = name
        self._ngram = host.ngram
        self._trigrams = Trigrams(arrays) if "gram_hashes" in arrays else None

    def accepts(self, word: str) -> bool:
        key = self._host.language.fold(word)
        return self._speller.lexicon.cost(key) < math.inf or key in self._speller.own.spellings

    def offers(self, context: rerank.Context) -> dict[str, Offer]:
        """The corrections, with lifts such that the n-gram at a weight of 1 gives the paper's order."""
        word = context.prefix
        is_long = self._name == "paper" and len(letters_of(word)) > _LONGEST_FOR_BIGRAMS
        size = 3 if is_long or self._name == "paper-3" else 2
        if self.accepts(word):
            return self._as_offers(context, {word: 1.0})
        keys = self._lexicon.similar(word, size, hashed=self._name != "paper-1")
        measures = np.array(WEIGHTS) @ self._estimates(context, keys)
        best = np.argsort(-measures, kind="stable")[:_MOST_OFFERED]
        return self._as_offers(
            context, {keys[at]: measures[at] for at in best if measures[at] > _LEAST_PROBABILITY}
        )

    @functools.cached_property
    def _lexicon(self) -> HashedLexicon:
        return HashedLexicon(sorted(self._speller.lexicon.keys()), Stems(self._host.language.code).of)

    def _estimates(self, context: rerank.Context, keys: Sequence[str]) -> Array:
        """The 1-, 2- and 3-gram estimates. A model without the method's own counts uses its smoothed n-gram."""
        if self._trigrams:
            return self._trigrams.estimates(context.words, keys)
        ids = list(map(self._host.vocabulary.id_of, keys))
        before = [rerank.Token("", "<s>", False), *(token for token in context.tokens if token.is_word)]
        rows = [
            self._ngram.probabilities(tuple(tokens), ids, from_start=False)
            for tokens in ([], before[-1:], before[-2:])
        ]
        return np.where(np.array(ids, bool), np.array(rows), 0.0)

    def _as_offers(self, context: rerank.Context, measures: Mapping[str, float]) -> dict[str, Offer]:
        ids = list(map(self._host.vocabulary.id_of, measures))
        return {
            key: Offer(
                rerank.Proposal(self._speller.lexicon.spelling(key, LOWER), "correction"),
                word_id,
                float(measure) / (prior or 1),
            )
            for (key, measure), word_id, prior in zip(
                measures.items(),
                ids,
                self._ngram.probabilities(context.tokens, ids, context.following),
                strict=True,
            )
        }
