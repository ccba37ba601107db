"""Giving each word a class, and counting which classes follow which."""

from typing import NamedTuple

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.classes.fallback import LIFT_STEPS_PER_NAT
from rerank_plugins.classes.induction import induce_classes
from rerank_plugins.linguistic.annotation.lexicon import WordAnnotations
from rerank_plugins.linguistic.annotation.parser import Parser

_PULL_TO_SHORTER = 20.0
"""How many occurrences the estimate from a shorter history counts for."""


class ClassTrigram(NamedTuple):
    class_of: bytes
    lifts: bytes
    best_words: list[list[int]]
    likeliest: list[int]


def learn(
    host: rerank.Host, corpus: rerank.Corpus, count: int, induce: bool, ready: int, tokens: int
) -> ClassTrigram:
    """A class trigram, over parts of speech if the model can have a tagger, and else over induced classes."""
    vocabulary = host.vocabulary
    ids, places = map(np.concatenate, zip(*corpus.map(_columns, "Reading", tokens), strict=True))
    class_of = None if induce else _parts_of_speech(host, count)
    if class_of is None:
        class_of = induce_classes(ids, places, vocabulary.keys, count)
    conditional, prior = transitions(class_of[ids], places, count)
    codes = np.clip(np.rint(np.log(conditional / prior) * LIFT_STEPS_PER_NAT), -128, 127).astype(np.int8)
    words = np.arange(vocabulary.first_word, len(vocabulary))
    words = words[np.argsort([-host.ngram.frequency(at) for at in words.tolist()], kind="stable")]
    best_words = [words[class_of[words] == each][:ready].tolist() for each in range(count)]
    # Punctuation is often likeliest, but is not to be offered.
    share_of_words = np.bincount(class_of[ids], ids >= vocabulary.first_word, count) / len(ids) / prior
    likeliest = (conditional * share_of_words).argmax(axis=2).ravel().tolist()
    return ClassTrigram(class_of.astype(np.uint8).tobytes(), codes.tobytes(), best_words, likeliest)


def transitions(classes: Array, places: Array, count: int) -> tuple[Array, Array]:
    """P(class | two before) as [older, newer, class], and P(class). Class `count` stands before a sentence."""
    older, newer = (np.where(places >= back, np.roll(classes, back), count) for back in (2, 1))
    shape = count + 1, count + 1, count
    counts = np.bincount(np.ravel_multi_index((older, newer, classes), shape), minlength=np.prod(shape))
    counts = counts.reshape(shape)
    conditional = prior = (counts.sum(axis=(0, 1)) + 1) / (len(classes) + count)
    for seen in (counts.sum(axis=0), counts):
        conditional = (seen + _PULL_TO_SHORTER * conditional) / (
            seen.sum(axis=-1, keepdims=True) + _PULL_TO_SHORTER
        )
    return conditional, prior


def merged_tags(upos: Array, frequencies: Array, count: int) -> Array:
    """A class for each tag: its part of speech, but the commonest tags stand alone while classes are left."""
    parts = np.unique(upos, return_inverse=True)[1]
    ranks = np.argsort(np.argsort(-np.bincount(parts, frequencies), kind="stable"))
    classes: Array = np.minimum(ranks[parts], count - 1)
    ranked = np.argsort(-frequencies, kind="stable")
    # The commonest tag of a part of speech keeps that class.
    alone = np.delete(ranked, np.unique(parts[ranked], return_index=True)[1])[: max(0, count - len(ranks))]
    classes[alone] = len(ranks) + np.arange(len(alone))
    return classes


def _parts_of_speech(host: rerank.Host, count: int) -> Array | None:
    """Each word's class by its commonest tag in the training text; None without a tagger."""
    try:
        upos = np.array(host.component("syntax", Parser).syntax.upos)
    except rerank.CannotTrainError:
        return None
    lexicon = host.component("lexicon", WordAnnotations)
    tags = lexicon.tags[:, 0]
    classes: Array = merged_tags(upos, np.bincount(tags[lexicon.examples.ids], minlength=len(upos)), count)[
        tags
    ]
    return classes


def _columns(passage: rerank.Passage) -> tuple[Array, Array]:
    return passage.ids(), passage.places()
