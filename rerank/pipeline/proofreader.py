"""`correct` and `check`: only the speller proposes, and its lists go through the keyboard's scorers."""

from dataclasses import dataclass

from rerank.pipeline.context import NO_SENTENCE, Context, ContextReader
from rerank.pipeline.host import Host
from rerank.pipeline.ranking import Ranker, Weighted, propose
from rerank.pipeline.spans import is_address, misspelt_spans, visible
from rerank.pipeline.suggestion import Suggestion
from rerank.text.tokens import LONGEST_WORD


@dataclass(slots=True)
class Misspelling:
    word: str
    start: int
    end: int
    """The word is `text[start:end]`."""
    suggestions: list[Suggestion]
    """Best first. There may be none."""


class Proofreader:
    def __init__(
        self, host: Host, reader: ContextReader, ranker: Ranker, stages: Weighted, limit: int
    ) -> None:
        """The first of the `stages` is the speller."""
        self._host = host
        self._reader = reader
        self._ranker = ranker
        self._stages = stages
        self._for_lone_words = [stages[0], *(pair for pair in stages[1:] if not pair[0].follows_sentence)]
        self._accepts = stages[0][0].accepts
        self._limit = limit

    def correct(self, word: str, before: str, k: int, after: str) -> list[Suggestion]:
        start = len(before) + len(word) - len(word.lstrip())
        word = word.strip()
        if not any(map(str.isalpha, word)) or len(word) > LONGEST_WORD or is_address(word):
            return []
        context = self._reader.for_correcting(visible(word), before, start, start + len(word), after)
        if before:
            return self._corrections(self._stages, context, start, k)
        return self._corrections(self._for_lone_words, context._replace(tokens=NO_SENTENCE), start, k)

    def check(self, text: str, k: int) -> list[Misspelling]:
        found = []
        for start, end, _ in misspelt_spans(text, self._host.tokeniser, self._accepts, self._is_common):
            word, after = text[start:end], text[end : end + 2 * LONGEST_WORD]
            context = self._reader.for_correcting(visible(word), text, start, end, after)
            if not self._ranker.is_filtered_word(context):
                found.append(
                    Misspelling(word, start, end, self._corrections(self._stages, context, start, k))
                )
        return found

    def _corrections(self, stages: Weighted, context: Context, start: int, k: int) -> list[Suggestion]:
        candidates = propose(stages[:1] if k else [], context, max(k, self._limit))
        suggestions = self._ranker.rank(stages, context, candidates, k, set())
        for suggestion in suggestions:
            suggestion.start = start  # The context's word lacks the invisible characters.
        return suggestions

    def _is_common(self, word: str) -> bool:
        return bool(self._host.vocabulary.id_of(self._host.language.fold(word))) and self._accepts(
            word, False
        )
