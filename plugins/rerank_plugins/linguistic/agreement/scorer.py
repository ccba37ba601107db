"""The plugin: favours the form of a word that the sentence so far calls for."""

import functools
import random
from collections.abc import Iterator, Mapping, Sequence
from operator import methodcaller
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta

import rerank
from rerank import Array
from rerank_plugins.learned.crossed import CrossedScorer
from rerank_plugins.learned.examples import places
from rerank_plugins.learned.fitting import scikit
from rerank_plugins.linguistic.agreement.controllers import describe, has_attractor
from rerank_plugins.linguistic.agreement.inflections import FAR, Inflections
from rerank_plugins.linguistic.bases import Size
from rerank_plugins.linguistic.view import PartialSentence, SyntaxView

_RIVALS = 2
_COMMONEST = 200
_SHORTEST_PART = 3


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
        rivals: Annotated[Literal["ngram", "sample"], Meta()] = "ngram",
    ) -> None:
        """`near` is the share of its weight that it has where the other models see the controller too."""
        super().__init__(host, tokens, features)
        self._near, self._rivals = near, rivals
        self._view = host.component("view", SyntaxView)
        self._declensions: memoryview | None = None
        """A file that lacks them has no weights for `Inflections`, and is spared their cost."""
        self._declension = functools.lru_cache(1 << 12)(self._find_declension)
        self._described = functools.lru_cache(64)(self._describe)

    def context_features(self, context: rerank.Context) -> tuple[str, ...]:
        return self._described(self._view.sentence(context))

    def word_features(self, word: str) -> Mapping[str, float]:
        return self._paradigms.features(self.host.language.fold(word))

    def fit(self, corpus: rerank.Corpus) -> tuple[dict[str, Array], list[str]]:
        from rerank_plugins.linguistic.agreement.paradigms import Paradigms

        self.estimator = scikit("linear_model").LogisticRegression(fit_intercept=False, max_iter=100)
        self._paradigms = Paradigms(self.host, corpus)
        declensions = self._paradigms.declensions
        self._declensions = None if declensions is None else declensions.data
        arrays, names = super().fit(corpus)
        common = np.argsort(-self.host.ngram.frequencies(), kind="stable")[:_COMMONEST].tolist()
        arrays["auxiliaries"] = np.array(list(filter(self._is_finite_auxiliary, common)), np.intc)
        paradigms = np.zeros(len(self.host.vocabulary), np.min_scalar_type(len(self._paradigms.forms)))
        for number, forms in enumerate(self._paradigms.forms, 1):
            paradigms[forms] = number
        if declensions is not None:
            arrays["declensions"] = declensions
        return arrays | {"paradigms": paradigms}, names

    def use(self, arrays: dict[str, Array], names: Sequence[str]) -> None:
        super().use(arrays, names)
        self._declensions = arrays["declensions"].data if "declensions" in arrays else None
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
        if self._rivals == "sample":
            sample = np.concatenate([*corpus.map(methodcaller("ids"), "Counting forms", self._tokens)])
            frequencies = frequencies + np.bincount(sample, minlength=len(keys))
        rivals: dict[str, tuple[list[str], list[float]]] = {}
        for forms in self._paradigms.forms:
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
        described = self._described(sentence)
        power = 1.0 if has_attractor(sentence) else self._near ** (0.5 if FAR in described else 1)
        ids: Sequence[int] = candidates.ids
        if self._declensions and 0 in ids:
            ids = [known or self._last_part(key) for known, key in zip(ids, candidates.keys, strict=True)]
        return self.crossing.lifts_in_groups(self.summed(described), ids, *self._groups, power)

    def _describe(self, sentence: PartialSentence) -> tuple[str, ...]:
        if self._declensions and sentence.words:
            return (*describe(sentence), *Inflections(sentence, self._declension))
        return describe(sentence)

    def _find_declension(self, key: str) -> int:
        assert self._declensions
        return self._declensions[self.host.vocabulary.id_of(key) or self._last_part(key)]

    def _last_part(self, key: str) -> int:
        """The longest known word that ends an unknown one. A compound inflects as its last part does."""
        tails = (key[start:] for start in range(1, len(key) - _SHORTEST_PART + 1))
        return next(filter(None, map(self.host.vocabulary.id_of, tails)), 0)

    def _is_finite_auxiliary(self, word_id: int) -> bool:
        vocabulary = self.host.vocabulary
        readings = self._view.analyses(vocabulary.keys[word_id]) if word_id >= vocabulary.first_word else ()
        return any(each.tag == "AUX" and each.features.get("VerbForm") == "Fin" for each in readings[:1])
