"""The `lexicon` resource: each vocabulary word's rank, lemma and likeliest tags in the training text."""

import functools
from pathlib import Path

import numpy as np

import rerank
from rerank import Array
from rerank_parsers import Syntax
from rerank_plugins.linguistic.annotation.examples import Examples, annotate
from rerank_plugins.linguistic.annotation.parser import Parser

TAGS_PER_WORD = 3
_WHOLE = 255


class WordAnnotations:
    """Each word's rank, lemma and likeliest tags.

    The arrays go by vocabulary id, and 0 describes unknown words. Ranks and lemmas count from the commonest.
    Without a tagger each word is its own lemma, and has no tags.
    """

    file_suffix = ".safetensors"

    def __init__(self, host: rerank.Host, tokens: int = 8_000_000) -> None:
        """`tokens` is how much of the text to tag and parse."""
        self._host = host
        self._tokens = tokens

    @functools.cached_property
    def examples(self) -> Examples:
        """The annotated text, which `train` sets."""
        raise rerank.CannotTrainError(
            "This scorer learns from the text that the model's lexicon was made of, which a model does not keep. "
            "Fit it onto a model that has no linguistic scorer, or train a whole model."
        )

    def train(self, corpus: rerank.Corpus) -> None:
        """Annotate the text, and leave it in `examples` for the scorers to learn from."""
        try:
            parser: Parser | None = self._host.component("syntax", Parser)
        except rerank.CannotTrainError:
            parser = None
        vocabulary = self._host.vocabulary
        parts = corpus.map(
            functools.partial(annotate, parser.file if parser else None), "Tagging and parsing", self._tokens
        )
        self.examples = Examples(parts, vocabulary.first_word, corpus.source_weights)
        counts = np.bincount(self.examples.ids, minlength=len(vocabulary))
        arrays = {"ranks": _ranks(counts)}
        lemmas = np.arange(len(vocabulary))
        if parser:
            arrays["tags"], arrays["tag_shares"] = self._likeliest_tags(parser.syntax)
            spelt = list(map(parser.syntax.lemma, vocabulary.keys, arrays["tags"][:, 0].tolist()))
            spelt[: vocabulary.first_word] = vocabulary.keys[: vocabulary.first_word]
            lemmas = np.unique(spelt, return_inverse=True)[1]
        arrays["lemmas"] = _ranks(np.bincount(lemmas, counts))[lemmas]
        self._use(arrays)

    def save(self, path: Path) -> None:
        rerank.save_arrays(path, self._arrays)

    def load(self, path: Path) -> None:
        self._use(rerank.load_arrays(path)[0])

    def _use(self, arrays: dict[str, Array]) -> None:
        self._arrays = arrays
        self.ranks, self.lemmas = arrays["ranks"].astype(np.int32), arrays["lemmas"].astype(np.int32)
        if "tags" in arrays:
            self.tags = arrays["tags"].astype(np.int32)
            self.tag_shares = arrays["tag_shares"] / np.float32(_WHOLE)

    def _likeliest_tags(self, syntax: Syntax) -> tuple[Array, Array]:
        """Each word's likeliest tags, and their shares. One that the sample lacks is tagged as it stands alone."""
        vocabulary, size = self._host.vocabulary, len(syntax.tags)
        pairs = self.examples.ids.astype(np.int64) * size + self.examples["tags"]
        counts = np.bincount(pairs, minlength=len(vocabulary) * size).reshape(-1, size)
        unseen = np.flatnonzero(~counts.any(axis=1))
        counts[unseen, syntax.annotate([[vocabulary.keys[at]] for at in unseen]).first_tags] = 1
        tags = np.argsort(-counts, axis=1, kind="stable")[:, :TAGS_PER_WORD]
        best = np.take_along_axis(counts, tags, axis=1)
        shares = np.rint(_WHOLE * best / best.sum(axis=1, keepdims=True))
        return tags.astype(np.min_scalar_type(size)), shares.astype(np.uint8)


def _ranks(counts: Array) -> Array:
    return np.argsort(np.argsort(-counts, kind="stable")).astype(np.min_scalar_type(len(counts)))
