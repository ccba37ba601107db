"""The probability of each next letter, for scanning keyboards and key targets that grow."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from rerank.contract.context import Context
from rerank.contract.host import Host
from rerank.ngram.characters import BOUNDARY, CharacterModel
from rerank.text.matching import Matcher

_UNKNOWN_WORD_SHARE = 0.02
"""How much is left to the character model while known words still fit."""


class NextLetters:
    def __init__(self, host: Host) -> None:
        self._ngram = host.ngram
        self._vocabulary = vocabulary = host.vocabulary
        self._matcher = Matcher(vocabulary, host.layout)
        on_keys = host.language.fold("".join(host.layout.letters_by_key.values()))
        self._characters = CharacterModel(vocabulary.keys[vocabulary.first_word :], on_keys)

    def after(self, context: Context, reranked: Mapping[str, float]) -> dict[str, float]:
        """The probability of each next letter, likeliest first: the sum over the words that go on with it.

        `reranked` has the candidates' shares after all the scorers. Their joint probability is dealt out
        again by those, which is how a person's own words count.
        """
        masses: defaultdict[str, float] = defaultdict(float)
        for letter, start, end in self._matcher.continuations(context.prefix):
            masses[letter or BOUNDARY] += float(self._ngram.probabilities_between(context, start, end).sum())
        pool, shares = 0.0, {}
        for key, share in reranked.items():
            if letter := self._letter_after(context.prefix, key):
                word = self._vocabulary.id_of(key)
                prior = float(self._ngram.probabilities_between(context, word, word + 1)[0]) if word else 0.0
                masses[letter] -= prior
                pool += prior
                shares[key] = (letter, share)
        total_share = sum(share for _, share in shares.values())
        for letter, share in shares.values() if total_share else ():
            masses[letter] += (pool or 1.0) * share / total_share
        return self._smoothed(context.prefix, masses)

    def _smoothed(self, prefix: str, masses: Mapping[str, float]) -> dict[str, float]:
        spelled = self._characters.after(prefix)
        letters = [letter for letter in spelled | dict(masses) if prefix or letter != BOUNDARY]
        known = np.array([max(masses.get(letter, 0.0), 0.0) for letter in letters])
        unknown = np.array([spelled.get(letter, 0.0) for letter in letters])
        mixed = _UNKNOWN_WORD_SHARE * unknown / unknown.sum() + (1 - _UNKNOWN_WORD_SHARE) * known / (
            known.sum() or 1
        )
        mixed /= mixed.sum()
        return {letters[at]: float(mixed[at]) for at in np.argsort(-mixed, kind="stable") if mixed[at]}

    def _letter_after(self, prefix: str, key: str) -> str:
        """The letter with which a candidate goes on from the prefix, `BOUNDARY` at its end, or else ""."""
        if not key.startswith(prefix):
            return ""
        letter = key[len(prefix) : len(prefix) + 1] or BOUNDARY
        return letter if letter.isalpha() or letter in self._characters.alphabet else ""
