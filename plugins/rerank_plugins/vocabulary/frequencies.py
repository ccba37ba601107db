"""How important each word is. wordfreq stands in for the paper's counts from a search engine."""

import warnings
from collections.abc import Iterable, Mapping

import rerank
from rerank_plugins.vocabulary.corpus import CorpusWords


class Frequencies:
    """Shares of running text: wordfreq's, or the corpus's own for a language that wordfreq lacks."""

    def __init__(self, language: str, corpus: CorpusWords) -> None:
        wordfreq = rerank.import_extra("wordfreq", "vocabulary")
        self._shares: Mapping[str, float]
        # Asked for a language that it lacks, wordfreq answers with the list of another.
        if language in wordfreq.available_languages():
            self._shares = wordfreq.get_frequency_dict(language)
        else:
            message = f"wordfreq has no list for {language!r}: ranking words by the tagged corpus alone."
            warnings.warn(message, rerank.RerankWarning, stacklevel=2)
            total = corpus.counts.total()
            self._shares = {key: count / total for key, count in corpus.counts.items()}

    def __call__(self, key: str) -> float:
        return self._shares.get(key) or self._shares.get(key.casefold(), 0.0)

    def ranked(self, keys: Iterable[str] | None = None) -> list[str]:
        """These keys, or all that have a frequency, commonest first."""
        return sorted(sorted(self._shares if keys is None else keys), key=self, reverse=True)
