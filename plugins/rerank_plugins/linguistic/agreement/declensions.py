"""Each noun's gender and number, from all the determiners that it takes in the text.

A tagger sees one at a time, and German `die` is feminine or plural, `der` and `den` no clearer. But only a feminine
noun takes `die`, `der` and `eine`. This is a mixture of multinomials, fitted by EM from the tagger's guesses.
"""

from collections.abc import Callable, Sequence
from operator import methodcaller

import numpy as np

import rerank
from rerank import Array
from rerank_parsers import Syntax
from rerank_plugins.linguistic.agreement.inflections import is_determiner
from rerank_plugins.linguistic.view import Analysis

_CLASS_FEATURES = ("Number", "Gender", "Definite")
_CANDIDATES = 1000
"""The determiners are sought among so many of the commonest words."""
_MOSTLY = 0.7
_MOST_ADJECTIVES = 2
_ENDING_LETTERS = 3
_DOUBT, _DOUBT_OF_TAGS = 0.1, 0.3
"""Pseudo-counts, beside those of the text and beside the tagger's shares."""
_ROUNDS = 6


def declensions(
    host: rerank.Host, corpus: rerank.Corpus, syntax: Syntax, analyses: Callable[[str], Sequence[Analysis]]
) -> Array:
    """[id]: a number for the noun's class, or 0 if the word is not usually a noun."""
    vocabulary = host.vocabulary
    readings = [
        analyses(key) if at >= vocabulary.first_word else () for at, key in enumerate(vocabulary.keys)
    ]
    is_noun = np.array([_is_noun(*each) for each in zip(vocabulary.spellings, readings, strict=True)])
    nouns = np.flatnonzero(is_noun)
    guesses = _guesses([readings[at] for at in nouns])
    classes = np.zeros(len(vocabulary), np.uint8)
    if guesses.size:
        determiners = [
            at
            for at in np.argsort(-host.ngram.frequencies(), kind="stable")[:_CANDIDATES].tolist()
            if readings[at] and any(map(is_determiner, analyses(syntax.split(vocabulary.keys[at])[-1])))
        ]
        is_adjective = np.array([bool(each) and each[0].tag == "ADJ" for each in readings]) & ~is_noun
        counts = _counts(corpus, determiners, is_adjective)[nouns]
        kin = _kin([vocabulary.keys[at] for at in nouns])
        classes[nouns] = 1 + _fitted(guesses, np.sqrt(counts), kin).argmax(axis=1)
    return classes


def _is_noun(spelling: str, readings: Sequence[Analysis]) -> bool:
    """The tagger sees no capitals, which give a noun or a name away."""
    if not readings or readings[0].tag == "PRON" or "'" in spelling:
        return False
    return spelling[0].isupper() or sum(each.share for each in readings if each.tag == "NOUN") >= _MOSTLY


def _guesses(readings: Sequence[Sequence[Analysis]]) -> Array:
    """[noun, class]: the shares of the tagger's readings."""
    numbers: dict[tuple[str | None, ...], int] = {}
    cells = [
        (row, numbers.setdefault(tuple(map(features.get, _CLASS_FEATURES)), len(numbers)), share)
        for row, found in enumerate(readings)
        for _, tag, features, share in found
        if tag == "NOUN" and "Number" in features
    ]
    guesses = np.zeros((len(readings), len(numbers)))
    for row, column, share in cells:
        guesses[row, column] += share
    return guesses


def _counts(corpus: rerank.Corpus, determiners: Sequence[int], is_adjective: Array) -> Array:
    """[id, determiner]: how often the word follows it, with at most adjectives between."""
    column = np.full(len(is_adjective), -1)
    column[determiners] = np.arange(len(determiners))
    counts = np.zeros((len(is_adjective), len(determiners)), np.float32)
    for ids in corpus.map(methodcaller("ids"), "Counting determiners"):
        before = np.arange(len(ids)) - 1
        for _ in range(_MOST_ADJECTIVES):
            before -= is_adjective[ids[before]] & (before > 0)
        found = column[ids[before]]
        np.add.at(counts, (ids[found >= 0], found[found >= 0]), 1)
    return counts


def _kin(nouns: Sequence[str]) -> list[Array]:
    """Two ways to number nouns that are likely to decline alike: by ending, and by a compound's last part."""
    known = set(nouns)

    def last_part(noun: str) -> str:
        tails = (noun[start:] for start in range(_ENDING_LETTERS, len(noun) - _ENDING_LETTERS))
        return next(map(last_part, filter(known.__contains__, tails)), noun)

    groups = [noun[-_ENDING_LETTERS:] for noun in nouns], list(map(last_part, nouns))
    return [np.unique(names, return_inverse=True)[1] for names in groups]


def _fitted(guesses: Array, counts: Array, kin: Sequence[Array]) -> Array:
    """[noun, class]: the posterior. A noun that takes few determiners goes by its kin."""
    posterior, prior = guesses, np.log(guesses + _DOUBT_OF_TAGS)
    for _ in range(_ROUNDS):
        of_determiners = counts.T @ posterior + _DOUBT
        scores = prior + counts @ np.log(of_determiners / of_determiners.sum(axis=0))
        for groups in kin:
            totals = np.full((groups.max() + 1, guesses.shape[1]), _DOUBT)
            np.add.at(totals, groups, posterior)
            scores += np.log(totals[groups] - posterior)
        posterior = np.exp(scores - scores.max(axis=1, keepdims=True))
        posterior /= posterior.sum(axis=1, keepdims=True)
    return posterior
