"""The forms of nouns and verbs: from LemmInflect's dictionary for English, and from a treebank's lemmas."""

from collections.abc import Iterable

import rerank
from rerank_plugins.vocabulary.corpus import CorpusWords
from rerank_plugins.vocabulary.words import WORD, WordClass


class Inflections:
    def __init__(self, language: str, corpus: CorpusWords) -> None:
        self._corpus = corpus
        self._english = rerank.import_extra("lemminflect", "vocabulary") if language == "en" else None

    def noun_lemmas(self, nouns: Iterable[str]) -> set[str]:
        return {lemma for noun in nouns for lemma in self._lemmas(noun, "NOUN") or [noun]}

    def noun_forms(self, lemmas: Iterable[str]) -> set[str]:
        return {form for lemma in lemmas for form in {lemma, *self._forms(lemma, "NOUN")}}

    def verbs(self) -> list[set[str]]:
        """The forms of each verb of the corpus. A form with no known lemma stands alone."""
        corpus = self._corpus
        forms = {lemma: set(attested) for lemma, attested in corpus.verb_forms.items()}
        placed = set().union(*forms.values())
        for key in corpus.counts:
            if key not in placed and corpus.share_as(key, WordClass.VERB):
                for lemma in self._lemmas(key, "VERB") or [key]:
                    forms.setdefault(lemma, set()).add(key)
        return [attested | self._forms(lemma, "VERB") for lemma, attested in forms.items()]

    def _lemmas(self, word: str, upos: str) -> tuple[str, ...]:
        return tuple(self._english.getAllLemmas(word, upos).get(upos, ())) if self._english else ()

    def _forms(self, lemma: str, upos: str) -> set[str]:
        by_tag = self._english.getAllInflections(lemma, upos) if self._english else {}
        return {form for forms in by_tag.values() for form in forms if WORD.fullmatch(form)}
