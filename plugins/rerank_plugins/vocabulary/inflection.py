"""The forms of nouns and verbs: from LemmInflect's dictionary for English, and from a treebank's lemmas."""

from collections.abc import Iterable

import rerank
from rerank_plugins.vocabulary.corpus import CorpusWords
from rerank_plugins.vocabulary.frequencies import Frequencies
from rerank_plugins.vocabulary.words import WORD, WordClass

_USUAL_SHARE = 0.1


class Inflections:
    def __init__(self, language: str, corpus: CorpusWords, frequency: Frequencies) -> None:
        self._frequency = frequency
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
        return {
            form for spellings in by_tag.values() for form in self._usual(spellings) if WORD.fullmatch(form)
        }

    def _usual(self, spellings: tuple[str, ...]) -> list[str]:
        """The dictionary has `controled` beside `controlled`."""
        least = _USUAL_SHARE * max(map(self._frequency, spellings), default=0)
        return [spelling for spelling in spellings if self._frequency(spelling) >= least]
