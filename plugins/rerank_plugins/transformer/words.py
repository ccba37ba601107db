"""The probabilities of whole words, from those of their pieces.

One step gives every word's first piece, whose probability the n-gram shares out among the words that begin
with it. Only the leading words are followed further, since each further piece costs most of a step.
"""

import functools
import math
from collections.abc import Callable, Collection, Mapping, Sequence

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.transformer.prefix_cache import Next
from rerank_plugins.transformer.prompt import Pieces, Prompter

After = Callable[[Collection[Pieces]], Mapping[Pieces, Next]]

_LEADING = 8
"""Only so many words are worth following: the others will not be shown."""
_TRUST = 0.7
"""The transformer's part beside the n-gram's, in choosing the leading words."""


class WordModel:
    def __init__(
        self, host: rerank.Host, prompter: Prompter, spellings: Sequence[bytes], branches: int
    ) -> None:
        self._vocabulary, self._capitalise = host.vocabulary, host.language.capitalise
        self._frequencies = host.ngram.frequencies()
        self._prompter, self._branches = prompter, branches
        self._opens_word = np.array([spelling.startswith(b" ") for spelling in spellings])

    def probabilities(
        self, context: rerank.Context, ids: Sequence[int], priors: Array, after: After
    ) -> Array:
        """Of each of these vocabulary words coming next, with or without a capital."""
        text, space = self._prompter.before_word(context)
        usual = [self._vocabulary.spellings[word] for word in ids]
        likelier = (
            list(map(self._capitalise, usual)) if context.sentence_start or context.typed.istitle() else usual
        )
        words, others = (
            [self._prompter.pieces(space + form) for form in forms]
            for forms in (likelier, map(self._in_other_case, likelier))
        )
        opening = after([text])[text].probabilities
        own, other = self._by_first_piece([words, others], opening, priors, self._frequencies[list(ids)])
        branches = self._branches_for(words, (own + other) ** _TRUST * priors ** (1 - _TRUST))
        found = {path[len(text) :]: each for path, each in after([text + path for path in branches]).items()}
        for at, word in enumerate(words):
            if word[:1] in found and all(word[:length] in found for length in range(2, len(word))):
                steps = (found[word[:length]].probabilities[word[length]] for length in range(1, len(word)))
                own[at] = math.prod(steps, start=opening[word[0]]) * (
                    found[word].word_ends if word in found else 1
                )
        total: Array = own + other
        return total

    @functools.cached_property
    def frequency_by_first_piece(self) -> Array:
        """[piece]: the joint frequency of the words that begin with it, with a capital or without."""
        vocabulary, total = self._vocabulary, np.zeros(len(self._opens_word))
        usual = vocabulary.spellings[vocabulary.first_word :]
        for forms in (usual, map(self._in_other_case, usual)):
            pieces = np.array(self._prompter.turn(" ".join(forms)))
            if len(firsts := pieces[self._opens_word[pieces]]) == len(usual):
                total += np.bincount(firsts, self._frequencies[vocabulary.first_word :], len(total))
        return total

    def _by_first_piece(
        self, forms: list[list[Pieces]], opening: Array, priors: Array, frequencies: Array
    ) -> Array:
        """[form, word]: P(first piece) times the n-gram's P(word | first piece)."""
        firsts = np.array([[word[0] for word in words] for words in forms])
        pieces, group = np.unique(firsts, return_inverse=True)
        listed, listed_frequency = (
            np.bincount(group.ravel(), np.tile(each, len(forms))) for each in (priors, frequencies)
        )
        backoff = np.min(priors / frequencies)
        unlisted = backoff * np.maximum(self.frequency_by_first_piece[pieces] - listed_frequency, 0)
        shared: Array = opening[firsts] * priors / (listed + unlisted)[group]
        return shared

    def _branches_for(self, words: list[Pieces], promise: Array) -> list[Pieces]:
        """The beginnings of words after which the model is to be asked, for as many leading words as it can be."""
        branches: dict[Pieces, None] = {}
        for at in np.argsort(-promise, kind="stable")[:_LEADING]:
            word = words[at]
            more = branches | dict.fromkeys(word[:length] for length in range(1, len(word)))
            if len(more) <= self._branches:
                branches = more
        return list(branches)

    def _in_other_case(self, word: str) -> str:
        return self._capitalise(word) if word.islower() else word.lower()
