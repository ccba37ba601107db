"""Compares predicted annotation with gold annotation of the same words."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import NamedTuple

from rerank import RerankError
from rerank_parsers.treebank.sentence import UNSET, Sentence


class AttachmentScores(NamedTuple):
    """Percentages of `words`, punctuation included."""

    uas: float
    las: float
    upos: float
    lemmas: float
    words: int


def attachment_scores(gold: Iterable[Sentence], predicted: Iterable[Sentence]) -> AttachmentScores:
    """As in the CoNLL 2018 task, subtypes of relations are ignored, and any lemma matches an unset one."""
    heads = arcs = tags = lemmas = words = 0
    for number, (expected, found) in enumerate(zip_longest(gold, predicted, fillvalue=Sentence(())), 1):
        if [word.form for word in expected.words] != [word.form for word in found.words]:
            raise RerankError(f"Sentence {number} has other words than the gold one. Parse the gold tokens.")
        for right, guess in zip(expected.words, found.words, strict=True):
            attached = right.head == guess.head
            heads += attached
            arcs += attached and right.deprel.partition(":")[0] == guess.deprel.partition(":")[0]
            tags += right.upos == guess.upos
            lemmas += right.lemma in (UNSET, guess.lemma)
            words += 1
    if not words:
        raise RerankError("There are no words to score. Give at least one sentence.")
    uas, las, upos, lemma_accuracy = (100 * count / words for count in (heads, arcs, tags, lemmas))
    return AttachmentScores(uas, las, upos, lemma_accuracy, words)
