"""`correct` and `check`: only the speller proposes, and its lists go through the keyboard's scorers."""

import functools
from dataclasses import dataclass, replace
from operator import attrgetter

from rerank.contract.candidates import Candidates
from rerank.contract.context import NO_SENTENCE, Context
from rerank.contract.suggestion import Suggestion
from rerank.contract.surroundings import Surroundings
from rerank.errors import RerankError
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.ranking import Ranker
from rerank.pipeline.reading import ContextReader
from rerank.pipeline.spans import is_address, misspelt_spans, visible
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
    def __init__(self, assembly: Assembly, reader: ContextReader, keyboard: Ranker) -> None:
        self._assembly, self._host = assembly, assembly.host
        self._reader = reader
        self._keyboard = keyboard

    @functools.cached_property
    def _ranker(self) -> Ranker:
        """The keyboard's ranker with a speller first: its own, or else the default one."""
        stages = sorted(
            self._keyboard.stages, key=lambda pair: not (pair[0].plugin.accepts and pair[0].plugin.generate)
        )
        if not stages[0][0].plugin.accepts:
            if not (spare := self._assembly.stages(self._host.registry.defaults(attrgetter("spells")))):
                raise RerankError("No plugin that spells could be started. Reinstall rerank.")
            stages.insert(0, spare[0])
        return replace(self._keyboard, stages=stages)

    def _accepts(self, word: str, sentence_start: bool) -> bool:
        return self._ranker.stages[0][0].accepts(word, sentence_start)

    def correct(self, word: str, before: str, k: int, after: str, around: Surroundings) -> list[Suggestion]:
        start = len(before) + len(word) - len(word.lstrip())
        word = word.strip()
        if not any(map(str.isalpha, word)) or len(word) > LONGEST_WORD or is_address(word):
            return []
        context = self._reader.for_correcting(visible(word), before, start, start + len(word), after, around)
        if before or around.conversation:
            return self._corrections(self._ranker, context, start, k)
        speller, *others = self._ranker.stages
        alone = replace(
            self._ranker, stages=[speller, *(pair for pair in others if not pair[0].plugin.advance)]
        )
        return self._corrections(alone, context._replace(tokens=NO_SENTENCE), start, k)

    def check(self, text: str, k: int, around: Surroundings) -> list[Misspelling]:
        found = []
        for start, end, _ in misspelt_spans(text, self._host.tokeniser, self._accepts, self._is_common):
            word, after = text[start:end], text[end : end + 2 * LONGEST_WORD]
            context = self._reader.for_correcting(visible(word), text, start, end, after, around)
            if not self._ranker.is_filtered_word(context):
                found.append(
                    Misspelling(word, start, end, self._corrections(self._ranker, context, start, k))
                )
        return found

    def _corrections(self, ranker: Ranker, context: Context, start: int, k: int) -> list[Suggestion]:
        if not k:
            return []
        candidates = ranker.stages[0][0].generate(context, max(k, ranker.length), Candidates())
        suggestions = ranker.rank(context, ranker.screened(context, candidates), k)
        for suggestion in suggestions:
            suggestion.start = start  # The context's word lacks the invisible characters.
        return suggestions

    def _is_common(self, word: str) -> bool:
        return bool(self._host.vocabulary.id_of(self._host.language.fold(word))) and self._accepts(
            word, False
        )
