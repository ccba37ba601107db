"""The plugin: favours the form of a word that the sentence so far calls for."""

import functools
import random
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Annotated

import numpy as np
from msgspec import Meta

import rerank
from rerank import Array
from rerank_plugins.learned.crossed import CrossedScorer
from rerank_plugins.learned.examples import places
from rerank_plugins.learned.fitting import scikit
from rerank_plugins.linguistic.agreement.controllers import describe, has_attractor
from rerank_plugins.linguistic.annotation.parser import Parser
from rerank_plugins.linguistic.bases import Size
from rerank_plugins.linguistic.view import SyntaxView

_INFLECTED = ("NOUN", "VERB", "AUX", "ADJ", "PRON")
_SHARE_STEPS = 5
"""Shares are rounded, so that words fall into few kinds."""
_COMMON = 2e-6
_RIVALS = 2
_COMMONEST = 200


class Agreement(CrossedScorer):
    """Keeps a list grammatical: subject and verb, determiner and noun, auxiliary and verb form, reflexives.

    It learns from minimal pairs, such as `were` against `was`, so it knows nothing of which lemma should come.
    That is why it only moves probability between the forms of one lemma.
    """

    example_weight = 0.3

    def __init__(
        self,
        host: rerank.Host,
        tokens: Size = 500_000,
        features: Size = 3000,
        near: Annotated[float, Meta(ge=0, le=1)] = 0.1,
    ) -> None:
        """`near` is the share of its weight that it has where the other models see the controller too."""
        super().__init__(host, tokens, features)
        self._near = near
        self._view = host.component("view", SyntaxView)
        self._syntax = host.component("syntax", Parser).syntax
        self._described = functools.lru_cache(64)(describe)

    def context_features(self, context: rerank.Context) -> tuple[str, ...]:
        return self._described(self._view.sentence(context))

    def word_features(self, word: str) -> Mapping[str, float]:
        """Its readings' shares, and its last letter. A common auxiliary or pronoun is a feature of its own."""
        if (key := self.host.language.fold(word)) not in self._inflected:
            return {}
        analyses, first = self._view.analyses(key), self._syntax.split(key)[0]
        shares: dict[str, float] = defaultdict(float)
        for _, tag, features, share in analyses:
            if tag in _INFLECTED:
                shares[f"{tag} {dict(features)}"] += share
        found = {
            name: steps / _SHARE_STEPS
            for name, share in shares.items()
            if (steps := round(share * _SHARE_STEPS))
        }
        if analyses[0].tag in ("AUX", "PRON") and self._frequency(key) > _COMMON:
            return found | {f"is {first}": 1.0}
        return found | {f"ends {first[-1]}": 1.0}

    def fit(self, corpus: rerank.Corpus) -> tuple[dict[str, Array], list[str]]:
        self.estimator = scikit("linear_model").LogisticRegression(fit_intercept=False, max_iter=100)
        arrays, names = super().fit(corpus)
        common = np.argsort(-self.host.ngram.frequencies(), kind="stable")[:_COMMONEST].tolist()
        arrays["auxiliaries"] = np.array(list(filter(self._is_finite_auxiliary, common)), np.intc)
        paradigms = np.zeros(len(self.host.vocabulary), np.min_scalar_type(len(self._paradigms)))
        for number, forms in enumerate(self._paradigms, 1):
            paradigms[forms] = number
        return arrays | {"paradigms": paradigms}, names

    def use(self, arrays: dict[str, Array], names: Sequence[str]) -> None:
        super().use(arrays, names)
        paradigms, frequencies = arrays["paradigms"].astype(np.intc), self.host.ngram.frequencies()
        self._auxiliaries = [self.host.vocabulary.spellings[at] for at in arrays["auxiliaries"].tolist()]
        inflected = np.flatnonzero(paradigms)
        members = inflected[np.argsort(arrays["paradigms"][inflected], kind="stable")].astype(np.intc)
        starts = np.append(0, np.bincount(paradigms[members], minlength=1).cumsum()).astype(np.intc)
        shares = frequencies[members] / np.bincount(paradigms, frequencies)[paradigms[members]]
        self._groups = paradigms.data, starts.data, members.data, shares.astype(np.float32).data

    def examples(self, corpus: rerank.Corpus) -> Iterator[tuple[rerank.Context, str, Sequence[str]]]:
        """Each word against forms of its lemma, drawn by frequency, so that only the context's say is learned."""
        rng, keys, frequencies = random.Random(0), self.host.vocabulary.keys, self.host.ngram.frequencies()
        rivals: dict[str, tuple[list[str], list[float]]] = {}
        for forms in self._paradigms:
            words = [keys[at] for at in forms]
            rivals |= dict.fromkeys(words, (words, frequencies[forms].tolist()))
        for context, token in places(corpus, self._tokens):
            if token.key in rivals:
                yield context, token.key, rng.choices(*rivals[token.key], k=_RIVALS)

    def generate(self, context: rerank.Context, limit: int) -> list[str]:
        """The common auxiliaries, after an attractor. The n-gram does not know that a verb is due there."""
        is_due = not (context.prefix or context.keys) and has_attractor(self._view.sentence(context))
        return self._auxiliaries[:limit] if is_due else []

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        """P(form | lemma, context) / P(form | lemma)."""
        sentence = self._view.sentence(context)
        summed, power = self.summed(self._described(sentence)), 1.0 if has_attractor(sentence) else self._near
        return self.crossing.lifts_in_groups(summed, candidates.ids, *self._groups, power)

    @functools.cached_property
    def _paradigms(self) -> list[list[int]]:
        """The ids of each lemma's forms, if it has several. Personal pronouns of one case count as one lemma."""
        vocabulary = self.host.vocabulary
        groups: dict[Hashable, list[int]] = defaultdict(list)
        for at, key in enumerate(vocabulary.keys[vocabulary.first_word :], vocabulary.first_word):
            lemma, tag, features, _ = (analyses := self._view.analyses(key))[0]
            clitics = self._syntax.split(key)[1:]
            if any(each.tag in _INFLECTED for each in analyses) and not (clitics and tag == "PRON"):
                is_personal = tag == "PRON" and "Person" in features
                groups[(features.get("Case"), "Poss" in features) if is_personal else lemma, *clitics].append(
                    at
                )
        return [forms for forms in groups.values() if len(forms) > 1]

    @functools.cached_property
    def _inflected(self) -> set[str]:
        return {self.host.vocabulary.keys[at] for forms in self._paradigms for at in forms}

    def _is_finite_auxiliary(self, word_id: int) -> bool:
        vocabulary = self.host.vocabulary
        readings = self._view.analyses(vocabulary.keys[word_id]) if word_id >= vocabulary.first_word else ()
        return any(each.tag == "AUX" and each.features.get("VerbForm") == "Fin" for each in readings[:1])

    def _frequency(self, key: str) -> float:
        return self.host.ngram.frequency(self.host.vocabulary.id_of(key))
