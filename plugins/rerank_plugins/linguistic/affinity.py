"""The `affinity` scorer: how well a word's lemma goes with the lemmas before it."""

from collections.abc import Iterator, Sequence
from typing import Annotated, NamedTuple

import numpy as np
from msgspec import Meta

import rerank
from rerank import Array
from rerank_plugins.linguistic.annotation.examples import Examples
from rerank_plugins.linguistic.annotation.lexicon import WordAnnotations
from rerank_plugins.linguistic.annotation.situation import feature
from rerank_plugins.linguistic.bases import CountScorer, Formula, LiftScorer, Size
from rerank_plugins.linguistic.lift.model import WordFeatures

_PAIR, _LEMMA = range(2)


def affinity(
    host: rerank.Host,
    formula: Formula = "lift",
    window: Annotated[int, Meta(ge=1, le=65)] = 10,
    earlier: Annotated[int, Meta(ge=0, le=64)] = 6,
    symmetric: bool = False,
    dimensions: Size = 32,
    features: Size = 12000,
    words: Size = 12000,
    passes: Size = 2,
) -> "AffinityLift | Relatedness":
    """Scores a word by the lemmas before it, in this sentence and the last."""
    if formula == "thesis":
        return Relatedness(host, window, earlier, symmetric)
    return AffinityLift(host, window, earlier, dimensions, features, words, passes)


class Lemmas(NamedTuple):
    """The last tokens of this sentence and of the one before, newest first. -1 fills what is left."""

    recent: tuple[int, ...]
    earlier: tuple[int, ...]


class _FollowsLemmas:
    lexicon: WordAnnotations

    def __init__(self, host: rerank.Host, window: int, earlier: int) -> None:
        self._vocabulary = host.vocabulary
        self._window = window
        self._earlier = earlier

    def start(self, previous: tuple[rerank.Token, ...]) -> Lemmas:
        earlier = [*map(self._lemma, previous[::-1][: self._earlier]), *[-1] * self._earlier]
        return Lemmas((-1,) * self._window, tuple(earlier[: self._earlier]))

    def advance(self, state: Lemmas, token: rerank.Token) -> Lemmas:
        return Lemmas((self._lemma(token), *state.recent[:-1]), state.earlier)

    def _lemma(self, token: rerank.Token) -> int:
        return int(self.lexicon.lemmas[self._vocabulary.id_of(token.key)])

    def _lemmas_before(self, examples: Examples, rows: Array, count: int, most: Array) -> Iterator[Array]:
        for back in range(1, count + 1):
            yield np.where(back <= most, self.lexicon.lemmas[examples.ids[np.maximum(rows - back, 0)]], -1)


class AffinityLift(_FollowsLemmas, LiftScorer):
    def __init__(self, host: rerank.Host, window: int, earlier: int, *sizes: int) -> None:
        _FollowsLemmas.__init__(self, host, window, earlier)
        LiftScorer.__init__(self, host, *sizes)

    def score(self, context: rerank.Context, candidates: rerank.Candidates, state: Lemmas) -> list[float]:
        return self.model.lifts(state.recent + state.earlier, candidates.ids)

    def word_features(self, words: int) -> WordFeatures:
        return WordFeatures.stacked((self.lexicon.lemmas, 1, words))

    def features_at(self, examples: Examples, rows: Array) -> Sequence[Array]:
        places = examples["places"][rows]
        starts = rows - places
        previous_lengths = np.where(starts > 0, examples["places"][starts - 1] + 1, 0)
        return [
            *self._lemmas_before(examples, rows, self._window, places),
            *self._lemmas_before(examples, starts, self._earlier, previous_lengths),
        ]


class Relatedness(_FollowsLemmas, CountScorer):
    """Equation 2.7 on lemmas: a sum over the context's words, of equation 2.8, or of 2.6 if `symmetric`.

    Two words count as together when they share a sentence, at most `window` tokens apart.
    """

    def __init__(self, host: rerank.Host, window: int, earlier: int, symmetric: bool) -> None:
        _FollowsLemmas.__init__(self, host, window, earlier)
        CountScorer.__init__(self, host)
        self._symmetric = symmetric

    def score(self, context: rerank.Context, candidates: rerank.Candidates, state: Lemmas) -> Array:
        lemmas = self.lexicon.lemmas[np.array(candidates.ids)].astype(np.int64)
        before = np.array([lemma for lemma in state.recent + state.earlier if lemma >= 0], np.int64)[:, None]
        relatedness = self.counts[_pair(lemmas, before)] / np.maximum(self.counts[feature(_LEMMA, before)], 1)
        if self._symmetric:
            relatedness /= np.maximum(self.counts[feature(_LEMMA, lemmas)], 1)
        total: Array = relatedness.sum(axis=0)
        return total

    def events(self, examples: Examples) -> Iterator[Array]:
        rows = examples.word_rows()
        lemmas = self.lexicon.lemmas[examples.ids[rows]].astype(np.int64)
        yield feature(_LEMMA, lemmas)
        of_words = np.isin(np.arange(-1, len(self.lexicon.lemmas)), lemmas)
        for before in self._lemmas_before(examples, rows, self._window, examples["places"][rows]):
            yield _pair(lemmas, before)[of_words[before + 1]]


def _pair(one: Array, other: Array) -> Array:
    pair: Array = feature(_PAIR, np.minimum(one, other), np.maximum(one, other))
    return pair
