"""A vocabulary's paradigms: the words that are forms of one lemma, and what sets each form apart."""

import functools
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping

import rerank
from rerank_plugins.linguistic.agreement.declensions import declensions
from rerank_plugins.linguistic.agreement.lemmas import lemmas_of, stem_length
from rerank_plugins.linguistic.annotation.parser import Parser
from rerank_plugins.linguistic.view import SyntaxView

_INFLECTED = ("NOUN", "VERB", "AUX", "ADJ", "PRON")
_SHARE_STEPS = 3
"""Shares are rounded, so that words fall into few kinds."""
_COMMON = 2e-6
_ENDINGS = 50


class Paradigms:
    """An elided form such as `n'est` inflects as its last word does."""

    def __init__(self, host: rerank.Host, corpus: rerank.Corpus) -> None:
        self._host, self._vocabulary = host, host.vocabulary
        self._analyses = functools.cache(host.component("view", SyntaxView).analyses)
        self._syntax = host.component("syntax", Parser).syntax
        readings = zip(self._syntax.upos, self._syntax.features, strict=True)
        has_gender = any(tag == "NOUN" and "Gender" in features for tag, features in readings)
        self.declensions = declensions(host, corpus, self._syntax, self._analyses) if has_gender else None
        """None for a language whose nouns have no gender."""
        words = (
            host.language.split_elision(key)[1] for key in host.vocabulary.keys[host.vocabulary.first_word :]
        )
        self._lemmas = lemmas_of(list(dict.fromkeys(words)), self._analyses)
        groups: dict[Hashable, list[int]] = defaultdict(list)
        for at in range(self._vocabulary.first_word, len(self._vocabulary)):
            if name := self._name(self._vocabulary.keys[at]):
                groups[name].append(at)
        self.forms = [forms for forms in groups.values() if len(forms) > 1]
        """The ids of each lemma's forms, if it has several."""
        keys = (self._vocabulary.keys[at] for forms in self.forms for at in forms)
        self._endings = {key: self._ending(host.language.split_elision(key)[1]) for key in keys}
        self._common_endings = dict(Counter(self._endings.values()).most_common(_ENDINGS))

    def features(self, key: str) -> Mapping[str, float]:
        """A form's readings by their shares, and its ending. A common auxiliary or pronoun is its own feature."""
        if (ending := self._endings.get(key)) is None:
            return {}
        word = self._host.language.split_elision(key)[1]
        analyses, first = self._analyses(word), self._syntax.split(word)[0]
        shares: dict[str, float] = defaultdict(float)
        for _, tag, features, share in analyses:
            if tag in _INFLECTED:
                shares[f"{tag} {dict(features)}"] += share
        steps = {name: round(share * _SHARE_STEPS) for name, share in shares.items()}
        found = {name: count / _SHARE_STEPS for name, count in steps.items() if count}
        if self.declensions is not None and (declension := self.declensions[self._vocabulary.id_of(word)]):
            found[f"declines as {declension}"] = 1.0
        frequency = self._host.ngram.frequency(self._vocabulary.id_of(word))
        if analyses[0].tag in ("AUX", "PRON") and frequency > _COMMON:
            return found | {f"is {first}": 1.0}
        return found | {f"ends {first[-1]}": 1.0} | ({ending: 1.0} if ending in self._common_endings else {})

    def _name(self, key: str) -> Hashable:
        """What a word shares with its other forms. Personal pronouns of one case count as one lemma."""
        elided, word = self._host.language.split_elision(key)
        analyses, clitics = self._analyses(word), self._syntax.split(word)[1:]
        if not any(each.tag in (*_INFLECTED, "ADV") for each in analyses) or (
            clitics and analyses[0].tag == "PRON"
        ):
            return None
        _, tag, features, _ = analyses[0]
        if tag == "PRON" and "Person" in features:
            return elided, features.get("Case"), "Poss" in features
        return elided, self._lemmas[word], *clitics

    def _ending(self, word: str) -> str:
        """What a form has in place of its lemma's end: `stora` adds `a` to `stor`."""
        return f"adds {word[stem_length(word, self._lemmas[word]) :][-4:]}"
