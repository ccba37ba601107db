"""Gathering the ids of the recipe's sources, and of any treebanks that add their sentences."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

import rerank
from rerank import Array
from rerank_parsers import Sentence, read_treebank
from rerank_plugins.neural.training.runs import RunSampler
from rerank_plugins.neural.training.text import Text
from rerank_plugins.neural.weights import START


def read_text(host: rerank.Host, corpus: rerank.Corpus, treebanks: Mapping[str, float]) -> Text:
    extra = [
        RunSampler([_treebank_ids(host, corpus.locate(name))], weight) for name, weight in treebanks.items()
    ]
    pieces = list(corpus.map(_passage_ids, "Gathering the network's text"))
    sources = [
        RunSampler([ids for source, ids in pieces if source == index], weight)
        for index, weight in enumerate(corpus.source_weights)
    ]
    return Text([*sources, *extra], host.vocabulary.first_word, len(host.vocabulary))


def _passage_ids(passage: rerank.Passage) -> tuple[int, Array]:
    return passage.source, np.insert(passage.ids(), np.flatnonzero(passage.places() == 0), START)


def treebank_lines(path: Path, language: str) -> list[str]:
    """A treebank's sentences as they were written."""
    return list(map(_as_written, read_treebank(path, language=language)))


def _treebank_ids(host: rerank.Host, path: Path) -> Array:
    text = "\n".join(treebank_lines(path, host.language.code))
    ids = [
        [START, *map(host.vocabulary.id_of_token, sentence)] for sentence in host.tokeniser.sentences(text)
    ]
    return np.array([word for sentence in ids for word in sentence], np.int32)


def _as_written(tree: Sentence) -> str:
    """Its `text` comment, or else its tokens with spaces between."""
    comments = (comment.lstrip("# ").partition("=") for comment in tree.comments)
    texts = [value for key, _, value in comments if key.strip() == "text"]
    return texts[0] if texts else " ".join(form for form, _ in tree.tokens())
