"""The words of a person's profile that the model lacks, as they stood at one moment."""

import functools

import numpy as np

import rerank
from rerank_plugins.spelling.search.alphabet import Alphabet
from rerank_plugins.spelling.search.dawg import Dawg
from rerank_plugins.spelling.search.nearest import WeightedLexicon

COST = 8.0
"""Each is taken to be a fairly common word."""


class OwnWords:
    def __init__(self, host: rerank.Host, alphabet: Alphabet) -> None:
        self.choices = choices = host.profile.choices
        self._alphabet, self._language = alphabet, host.language
        self._is_common = host.vocabulary.id_of
        learned = [word for word in host.profile.words() if word.key not in choices.blocked]
        self.vouched = {*choices.allowed, *choices.shortcuts, *(word.key for word in learned if word.listed)}
        if choices.known_words:
            learned = [word for word in learned if word.key in self.vouched]
        self.vouched.update(word.key for word in learned if word.uses > 1)
        """The rest were typed once, and may be typos."""
        self.spellings = dict(choices.spellings) | {word.key: word.spelling for word in learned}

    @functools.cached_property
    def weighted(self) -> WeightedLexicon:
        keys = sorted(key for key in self.spellings if not self._is_common(key) and key.isprintable())
        return WeightedLexicon(Dawg.of(keys, np.zeros(len(keys)), self._alphabet), COST)

    @functools.cached_property
    def joinable(self) -> dict[str, str]:
        """The spellings of those that an elided word can join, and that are surely no typos."""
        return {
            key: spelling
            for key, spelling in self.spellings.items()
            if self._language.elides_before(key)
            and key.isalpha()
            and not self._is_common(key)
            and (key in self.vouched or not spelling.islower())
        }
