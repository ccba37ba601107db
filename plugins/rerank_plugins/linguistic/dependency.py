"""The `dependency` scorer: how well a word attaches to the parse so far."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
from msgspec import Meta

import rerank
from rerank import Array
from rerank_plugins.linguistic.annotation.examples import Examples
from rerank_plugins.linguistic.annotation.parser import FollowsParser, Progress
from rerank_plugins.linguistic.annotation.situation import Situation, Values, feature
from rerank_plugins.linguistic.bases import CountScorer, Formula, Size, SyntaxLiftScorer

_WORD, _ROLE, _PAIR, _WORD_LINK, _HEAD_WORD, _TAG_LINK, _HEAD_TAG = range(7)


def dependency(
    host: rerank.Host,
    formula: Formula = "lift",
    terms: Annotated[Sequence[float], Meta(min_length=3, max_length=3)] = (0.2, 0.7, 0.1),
    dimensions: Size = 32,
    features: Size = 12000,
    words: Size = 12000,
    passes: Size = 2,
) -> "DependencyLift | DependencyValidity":
    """Scores a word by the words that it could attach to in the parse so far."""
    if formula == "thesis":
        return DependencyValidity(host, terms)
    return DependencyLift(host, dimensions, features, words, passes)


class DependencyLift(SyntaxLiftScorer):
    def features(self, situation: Situation) -> tuple[Values, ...]:
        """The words that are open to a dependent or wait for a head, their roles, and the top roles together."""
        roles = [
            feature(_ROLE, *both) for both in zip(situation.item_tags, situation.item_labels, strict=True)
        ]
        return (
            *(feature(_WORD, word) for word in situation.item_words),
            *roles,
            feature(_PAIR, roles[0], roles[1]),
            feature(_PAIR, roles[3], roles[4]),
        )


class DependencyValidity(FollowsParser, CountScorer):
    """Equation 3.1: the parse's probability, P(word | head) and P(tag | head's tag), each normalised over the list.

    The word is tried with its likeliest tag. Having no head yet counts as one more head.
    """

    def __init__(self, host: rerank.Host, terms: Sequence[float]) -> None:
        FollowsParser.__init__(self, host)
        CountScorer.__init__(self, host)
        self._terms = terms

    def score(self, context: rerank.Context, candidates: rerank.Candidates, state: Progress) -> Array:
        ids = np.array(candidates.ids)
        tags = self.lexicon.tags[ids, 0]
        parses = self.parser.syntax.extend(state.prefix, candidates.keys, tags)
        head_ids = {head: -1 if head is None else self.parser.id_of(head) for head in set(parses.head_words)}
        heads = np.array([head_ids[head] for head in parses.head_words])
        links = _links(ids, heads, tags.astype(np.int64), parses.head_tags.astype(np.int64))
        word_link, head_word, tag_link, head_tag = self.counts[np.array(links)]
        columns = np.array(
            [parses.probabilities, word_link / np.maximum(head_word, 1), tag_link / np.maximum(head_tag, 1)]
        )
        scores: Array = np.average(columns / np.maximum(columns.sum(axis=1), 1e-300)[:, None], 0, self._terms)
        return scores

    def events(self, examples: Examples) -> Iterator[Array]:
        rows = examples.word_rows()
        yield from _links(*(examples.at(name, rows) for name in ("ids", "head_words", "tags", "head_tags")))


def _links(words: Array, heads: Array, tags: Array, head_tags: Array) -> list[Array]:
    return [
        feature(_WORD_LINK, heads, words),
        feature(_HEAD_WORD, heads),
        feature(_TAG_LINK, head_tags, tags),
        feature(_HEAD_TAG, head_tags),
    ]
