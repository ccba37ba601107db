"""From the files that a vocabulary is made of to its entries."""

import itertools
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import rerank
from rerank_plugins.vocabulary.candidates import ranked_groups, unclassed
from rerank_plugins.vocabulary.choice import choose, proportions
from rerank_plugins.vocabulary.corpus import CorpusWords
from rerank_plugins.vocabulary.frequencies import Frequencies
from rerank_plugins.vocabulary.inflection import Inflections
from rerank_plugins.vocabulary.names import read_names
from rerank_plugins.vocabulary.tagged import read_tagged
from rerank_plugins.vocabulary.wordnet import Nouns
from rerank_plugins.vocabulary.words import WordClass


class Entry(NamedTuple):
    word: str
    frequency: int
    """In a billion words, and at least 1."""
    word_class: WordClass


class Sources:
    """Read once, for vocabularies of any size."""

    def __init__(
        self,
        tagged: Sequence[Path],
        language: str = "en",
        wordnet: Path | None = None,
        names: Sequence[Path] = (),
        encoding: str | None = None,
    ) -> None:
        rerank.import_extra("wordfreq", "vocabulary")
        code = base_language(language)
        self._names = {
            key: name for path in names for key, name in read_names(path, encoding, language).items()
        }
        nouns = Nouns(wordnet) if wordnet else None
        corpus = CorpusWords(
            itertools.chain.from_iterable(read_tagged(path, encoding, language) for path in tagged)
        )
        if not corpus.counts:
            raise rerank.RerankError(
                f"No word of {', '.join(map(str, tagged))} has a known tag. Use those of UD, Brown, LOB or Penn."
            )
        self._corpus, self._frequency = corpus, Frequencies(code, corpus)
        self._groups = ranked_groups(
            corpus, self._frequency, Inflections(code, corpus, self._frequency), nouns, self._names
        )

    def vocabulary(self, size: int, with_unclassed: bool = True) -> list[Entry]:
        """Commonest first. There are fewer than `size` if the sources run out."""
        groups = dict(self._groups)
        if with_unclassed:
            groups[WordClass.UNCLASSED] = unclassed(groups, self._frequency, size // 2)
        chosen = choose(groups, proportions(self._corpus, size), size)
        return [
            Entry(self._spelling(key, chosen[key]), max(round(1e9 * self._frequency(key)), 1), chosen[key])
            for key in self._frequency.ranked(chosen)
        ]

    def _spelling(self, key: str, word_class: WordClass) -> str:
        listed = word_class is WordClass.NAME and key not in self._corpus.counts
        return self._names[key] if listed else self._corpus.spelling(key)


def base_language(language: str) -> str:
    return re.split("[-_]", language)[0].lower()
