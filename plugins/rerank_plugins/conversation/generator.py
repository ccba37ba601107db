"""The plugin: proposes the words of the earlier turns, and lifts them and the words of their topic."""

import functools
import itertools
from pathlib import Path
from typing import Annotated

import numpy as np
from msgspec import Meta

import rerank
from rerank_plugins.conversation.mentions import Mentions
from rerank_plugins.conversation.topics import Topics
from rerank_plugins.history.shapes import Shapes
from rerank_plugins.quantised import to_bytes

_STOP_WORD = 1e-3
"""A word that is commoner than this is of no topic."""


class Conversation:
    """Favours the words of the earlier turns; and once it is trained, words on the same topic."""

    file_suffix = ".safetensors"
    file_optional = True

    def __init__(
        self,
        host: rerank.Host,
        words: Annotated[int, Meta(ge=0, le=100_000)] = 16_000,
        dimensions: Annotated[int, Meta(ge=1, le=512)] = 96,
    ) -> None:
        self._host, self._words, self._dimensions = host, words, dimensions
        self._match = Shapes(host).match
        self._arrays: dict[str, rerank.Array] = {}
        self._mentions = functools.lru_cache(8)(functools.partial(Mentions, host))
        self._topic_lifts = functools.lru_cache(4)(lambda mentions: self._topics.lifts(mentions.topic))
        self._own_words = functools.lru_cache(8)(
            lambda text: {token.key for token in host.tokeniser.tokens(text)}
        )

    def train(self, corpus: rerank.Corpus) -> None:
        frequencies, first = self._host.ngram.frequencies(), self._host.vocabulary.first_word
        commonest = np.argsort(-frequencies, kind="stable")
        ids = np.sort(commonest[(commonest >= first) & (frequencies[commonest] < _STOP_WORD)][: self._words])
        if len(ids) > self._dimensions:
            rerank.import_extra("sklearn", "train")
            from rerank_plugins.conversation.learning import learn_vectors

            vectors, scales = to_bytes(learn_vectors(corpus, ids, len(frequencies), self._dimensions))
            self._arrays = {"ids": ids.astype(np.int32), "vectors": vectors, "scales": scales}

    def save(self, path: Path) -> None:
        if self._arrays:
            rerank.save_arrays(path, self._arrays)

    def load(self, path: Path) -> None:
        self._arrays = rerank.load_arrays(path)[0]

    def warm_up(self) -> object:
        return self._arrays and self._topics

    def generate(self, context: rerank.Context, limit: int) -> list[str]:
        """A word that the model lacks waits for its first letter, and for ever in `known_words` mode."""
        if not context.conversation or context.finished:
            return []
        spellings, is_known = self._mentions(context.conversation).spellings, self._host.vocabulary.id_of
        fitting = filter(self._match(context.prefix, context.keys, context.completions).fits, spellings)
        if self._host.profile.choices.known_words or not (context.prefix or context.keys):
            fitting = filter(is_known, fitting)
        return [spellings[key] for key in itertools.islice(fitting, limit)]

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        """A word that the person has typed in this text is left to `history`."""
        lifts = [1.0] * len(candidates)
        if not context.conversation:
            return lifts
        mentions = self._mentions(context.conversation)
        if self._arrays and mentions.topic:
            lifts = self._topic_lifts(mentions)[list(candidates.ids)].tolist()
        own = self._own_words(context.text[: len(context.text) - len(context.typed)])
        before = tuple(token.key for token in context.tokens[-2:])
        priors = self._host.ngram.prior(context, candidates)
        for at, key in enumerate(candidates.keys):
            if key in mentions.spellings:
                lifts[at] = 1.0 if key in own else mentions.lift(key, priors[at], before)
        return lifts

    @functools.cached_property
    def _topics(self) -> Topics:
        return Topics(self._host, self._arrays)
