"""Scoring and proposing words by the classes of the two tokens before them."""

import zlib
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from msgspec import Meta

import rerank

LIFT_STEPS_PER_NAT = 8


class Classes:
    """Falls back to a trigram of word classes, for words that the n-gram never saw in this context.

    Op-Ngram scores such a word as r · P(word | class) · P(class | classes before) + (1 - r) · P(word).
    The n-gram supplies P(word), so the score here is that sum divided by it; for other words it is 1.
    """

    file_suffix = ".safetensors"

    def __init__(
        self,
        host: rerank.Host,
        count: Annotated[int, Meta(ge=2, le=128)] = 32,
        ratio: Annotated[float, Meta(ge=0, le=1)] = 0.5,
        induce: bool = False,
        ready: Annotated[int, Meta(ge=0, le=1000)] = 10,
        tokens: Annotated[int, Meta(ge=1, le=10**10)] = 4_000_000,
    ) -> None:
        """`ratio` is r. `ready` words are listed for each class. `tokens` is how much text to learn from."""
        self._host = host
        self._ngram = host.ngram
        self._settings = count, induce, ready, tokens
        codes = np.arange(256, dtype=np.uint8).view(np.int8)
        self._score_of_code = (ratio * np.exp(codes / LIFT_STEPS_PER_NAT) + 1 - ratio).tolist()

    def train(self, corpus: rerank.Corpus) -> None:
        from rerank_plugins.classes.learning import learn

        self._use(*learn(self._host, corpus, *self._settings))

    def save(self, path: Path) -> None:
        blocks = {"class_of": self._class_of, "lifts": self._lifts}
        arrays = {name: np.frombuffer(zlib.compress(block), np.uint8) for name, block in blocks.items()}
        rerank.save_arrays(path, arrays, {"best_words": self._best_words, "likeliest": self._likeliest})

    def load(self, path: Path) -> None:
        arrays, details = rerank.load_arrays(path)
        try:
            class_of, lifts = (zlib.decompress(arrays[name].data) for name in ("class_of", "lifts"))
        except zlib.error as error:
            raise rerank.DamagedFileError(path) from error
        self._use(class_of, lifts, details["best_words"], details["likeliest"])

    def generate(self, context: rerank.Context, limit: int) -> rerank.Candidates:
        """Before a word's first letter, the commonest words of the likeliest class."""
        if context.prefix or context.keys or not context.completions:
            return rerank.Candidates()
        ids = self._best_words[self._likeliest[self._pair(context)]]
        return rerank.Candidates.from_ids(ids[:limit], self._host.vocabulary)

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        row, class_of = self._pair(context) * len(self._best_words), self._class_of
        return [
            self._score_of_code[self._lifts[row + class_of[word]]] if unmatched else 1.0
            for word, unmatched in zip(
                candidates.ids, self._ngram.unmatched(context, candidates), strict=True
            )
        ]

    def _use(self, class_of: bytes, lifts: bytes, best_words: list[Any], likeliest: list[int]) -> None:
        """Take the tables: `likeliest` goes by pair of classes, and `lifts` by pair and next class."""
        self._class_of, self._lifts = class_of, lifts
        self._best_words, self._likeliest = best_words, likeliest

    def _pair(self, context: rerank.Context) -> int:
        """The number of the last two tokens' classes. One class more than the words have precedes a sentence."""
        before = len(self._best_words)
        known = [self._class_of[self._host.vocabulary.id_of(token.key)] for token in context.tokens[-2:]]
        older, newer = [before, before, *known][-2:]
        return older * (before + 1) + newer
