"""Joining an elided word to any word that begins with a vowel: `l'orange` from text that has only `une orange`."""

import functools
from collections import Counter
from collections.abc import Iterator

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.spelling import own_words
from rerank_plugins.spelling.building.parts import Built, Part, Parts, Typing
from rerank_plugins.spelling.speller import Speller

_ENDING = 3
_NEW_FORMS = 0.03
"""Of an elided word's uses, the share that is before a word that the vocabulary lacks it with."""
_NOT_ELIDED = 0.1
"""The chance that someone who means `j'aime` has picked `je` first."""
_MOST = 12


class Elisions:
    """P(`l'orange` | context) = P(`l'` | context) P(`orange` | `l'`), among the forms that the vocabulary lacks.

    The second factor is by the word's frequency and its last letters, which tell `j'` from `l'` without a tagger.
    """

    def __init__(self, host: rerank.Host, speller: Speller, parts: Parts) -> None:
        self._host, self._speller, self._parts = host, speller, parts
        self._language, self._vocabulary = host.language, host.vocabulary
        keys = host.vocabulary.keys
        self._joinable = [at for at, key in enumerate(keys) if host.language.elides_before(key)]
        self._endings = [keys[at][-_ENDING:] for at in self._joinable]
        self._with_ending = _with_shorter(Counter(self._endings))
        self._seen = functools.cache(
            lambda elided: _with_shorter(Counter(rest[-_ENDING:] for rest in self._forms(elided)))
        )
        self._weights = functools.cache(self._find_weights)

    def warm_up(self) -> None:
        for elided in self._language.elisions:
            self._weights(elided)

    def begun(self, context: rerank.Context, typing: Typing) -> Iterator[Built]:
        """The forms that fit the typing, whether or not it has the apostrophe."""
        for elided in self._language.elisions:
            for typed, chance in (
                (elided, 1.0),
                (elided[:-1], 1.0 if typing.keys else self._speller.habits.no_apostrophe),
            ):
                first, rest = typing.cut(len(typed))
                if (rest.size or typed == elided) and self._parts.fits(first, typed):
                    yield from self._joined(context, elided, rest, chance / self._unknown(context))
                    break

    def contracted(self, context: rerank.Context, elided: str, typing: Typing) -> Iterator[Built]:
        """The forms that take the place of the word before too: `j'aime` for `je aim`."""
        earlier = context._replace(tokens=context.tokens[:-1], prefix=elided + typing.letters)
        known = self._host.ngram.generate(earlier, _MOST)
        [full] = self._host.ngram.probabilities(
            earlier.tokens, [self._vocabulary.id_of(context.tokens[-1].key)]
        )
        chance = _NOT_ELIDED / (full + _NOT_ELIDED * self._mass(earlier, elided))
        meant = self._host.ngram.probabilities(earlier.tokens, known.ids)
        mistaken = self._host.ngram.probabilities(context.tokens, known.ids)
        for word, right, wrong in zip(known.words, meant, mistaken, strict=True):
            if word[-1].isalpha():
                yield Built(word, chance * right / wrong)
        yield from self._joined(earlier, elided, typing, chance / self._unknown(context))

    def _joined(self, context: rerank.Context, elided: str, rest: Typing, scale: float) -> Iterator[Built]:
        weights = self._weights(elided)
        found = self._parts.fitting(rest, context.completions, weights, _MOST)
        new = [
            part
            for part in [*found, *self._own(rest, context.completions)]
            if self._language.elides_before(part.key) and not self._vocabulary.id_of(elided + part.key)
        ]
        if new:
            scale *= _NEW_FORMS * self._mass(context, elided) / (float(weights.sum()) or 1)
        for part in new:
            affinity = self._affinity(elided, part.key[-_ENDING:])
            yield Built(elided + part.spelling, scale * part.promise * affinity)

    def _own(self, rest: Typing, completions: bool) -> Iterator[Part]:
        for key, spelling in self._speller.own.joinable.items() if rest.size else ():
            if self._parts.fits(rest, key[: rest.size] if completions else key):
                yield self._parts.named(key, spelling, own_words.COST)

    def _mass(self, context: rerank.Context, elided: str) -> float:
        """The probability of the elided word here. An unknown word's stands in where the text never had it."""
        spans = self._parts.ranges(Typing(elided))
        known = sum(float(self._host.ngram.probabilities_between(context, *span).sum()) for span in spans)
        return known or self._unknown(context)

    def _unknown(self, context: rerank.Context) -> float:
        return self._host.ngram.probabilities(context.tokens, [0])[0] or 1.0

    def _forms(self, elided: str) -> list[str]:
        keys = self._vocabulary.keys
        return [
            key[len(elided) :] for start, end in self._parts.ranges(Typing(elided)) for key in keys[start:end]
        ]

    def _affinity(self, elided: str, ending: str) -> float:
        """The share of words with this ending that the vocabulary has after `elided`, smoothed by shorter ones."""
        shorter = self._affinity(elided, ending[1:]) if ending else 1.0
        return (self._seen(elided)[ending] + shorter) / (self._with_ending[ending] + 1)

    def _find_weights(self, elided: str) -> Array:
        weights = np.zeros(len(self._vocabulary), np.float32)
        affinities = {ending: self._affinity(elided, ending) for ending in set(self._endings)}
        weights[self._joinable] = list(map(affinities.__getitem__, self._endings))
        weights[list(map(self._vocabulary.id_of, self._forms(elided)))] = 0
        weights *= self._parts.promises
        return weights


def _with_shorter(endings: Counter[str]) -> Counter[str]:
    """Each ending also counts for all the shorter ones, down to that of no letters."""
    counts: Counter[str] = Counter()
    for ending, count in endings.items():
        for start in range(len(ending) + 1):
            counts[ending[start:]] += count
    return counts
