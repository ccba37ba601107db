"""The `pos` scorer: how well a word's tags follow the last four."""

from collections.abc import Iterator

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.linguistic.annotation.examples import Examples
from rerank_plugins.linguistic.annotation.parser import FollowsParser, Progress
from rerank_plugins.linguistic.annotation.situation import TAGS_REMEMBERED, Situation, Values, feature
from rerank_plugins.linguistic.bases import CountScorer, Formula, Size, SyntaxLiftScorer

_NGRAM, _HISTORY, _TAG = range(3)


def pos(
    host: rerank.Host,
    formula: Formula = "lift",
    dimensions: Size = 32,
    features: Size = 4000,
    words: Size = 4000,
    passes: Size = 2,
) -> "PosLift | PosBackoff":
    """Scores a word by part-of-speech 5-grams."""
    return PosBackoff(host) if formula == "thesis" else PosLift(host, dimensions, features, words, passes)


class PosLift(SyntaxLiftScorer):
    def features(self, situation: Situation) -> tuple[Values, ...]:
        """Each of the last tags alone, and the last two, three and four together."""
        alone = [feature(_TAG, *both) for both in zip(situation.tags, situation.last_part_tags, strict=True)]
        return (*alone, *(feature(_HISTORY, *alone[:length]) for length in range(2, TAGS_REMEMBERED + 1)))


class PosBackoff(FollowsParser, CountScorer):
    """Equation 4.2: the longest history after which the tag of any word in the list has been seen.

    A word with several tags gets the mean over them, weighted by how often it has each.
    """

    def __init__(self, host: rerank.Host) -> None:
        FollowsParser.__init__(self, host)
        CountScorer.__init__(self, host)

    def score(self, context: rerank.Context, candidates: rerank.Candidates, state: Progress) -> Array:
        ids = np.array(candidates.ids)
        tags, shares = self.lexicon.tags[ids].astype(np.int64), self.lexicon.tag_shares[ids]
        for length in range(TAGS_REMEMBERED, -1, -1):
            history = state.situation.tags[:length]
            seen = (self.counts[feature(_NGRAM, length, *history, tags)] * shares).sum(axis=1)
            if seen.any():
                break
        probabilities: Array = seen / max(self.counts[feature(_HISTORY, length, *history)], 1)
        return probabilities

    def events(self, examples: Examples) -> Iterator[Array]:
        rows = np.arange(len(examples.ids))
        tags, before = examples.at("tags", rows), examples.situations(rows).tags
        for length in range(TAGS_REMEMBERED + 1):
            yield feature(_NGRAM, length, *before[:length], tags)
            yield np.broadcast_to(feature(_HISTORY, length, *before[:length]), tags.shape)
