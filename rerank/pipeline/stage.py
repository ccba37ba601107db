"""Calling one plugin, and holding it to its contract."""

import itertools
from collections.abc import Iterable
from operator import truth

import numpy as np

from rerank.contract.candidates import Candidates, Proposal
from rerank.contract.context import Context
from rerank.pipeline.faults import BrokenContractError, Faults
from rerank.pipeline.intake import Methods
from rerank.pipeline.mix import as_scores
from rerank.pipeline.states import StateCache
from rerank.text.vocabulary import Vocabulary


class Stage:
    """A plugin in the pipeline. One that lacks a method, or fails at it, has no say at that keystroke."""

    def __init__(self, name: str, plugin: Methods, vocabulary: Vocabulary, faults: Faults) -> None:
        self.name = name
        self.plugin = plugin
        self._vocabulary = vocabulary
        self._faults = faults
        states = StateCache(plugin.start, plugin.advance) if plugin.start and plugin.advance else None
        self._generate, self._score, self._keep = (
            states.passed_to(method) if states and method else method
            for method in (plugin.generate, plugin.score, plugin.keep)
        )

    def warm_up(self) -> None:
        try:
            if self.plugin.warm_up:
                self.plugin.warm_up()
        except Exception as error:
            self._faults.report(self.name, error)

    def generate(self, context: Context, limit: int, so_far: Candidates) -> Candidates:
        """`so_far` with the plugin's words added."""
        try:
            if self._generate and (
                proposed := _checked_words(self._generate(context, limit), context, limit)
            ):
                return so_far.extended(proposed, self._vocabulary)
        except Exception as error:
            self._faults.report(self.name, error)
        return so_far

    def score(self, context: Context, candidates: Candidates) -> list[float] | None:
        try:
            if self._score:
                column = as_scores(_as_list(self._score(context, candidates), candidates))
                if column is None:
                    raise BrokenContractError(
                        "returned a score that is negative, NaN, infinite or not a number "
                        "(for a log probability, return its exp)"
                    )
                return column
        except Exception as error:
            self._faults.report(self.name, error)
        return None

    def promote(self, context: Context, candidates: Candidates) -> list[int]:
        """Where the promoted words stand in the list."""
        try:
            if self.plugin.promote:
                keys = candidates.keys
                return [keys.index(key) for key in self.plugin.promote(context) if key in keys]
        except Exception as error:
            self._faults.report(self.name, error)
        return []

    def keep(self, context: Context, candidates: Candidates) -> list[bool] | None:
        try:
            if self._keep:
                verdicts = _as_list(self._keep(context, candidates), candidates)
                return list(map(truth, verdicts))
        except Exception as error:
            self._faults.report(self.name, error)
        return None

    def respell(self, context: Context, word: str) -> str:
        try:
            spelling = self.plugin.respell(context, word) if self.plugin.respell else word
            if spelling is word:
                return word
            if not isinstance(spelling, str) or spelling.lower() != word.lower():
                raise BrokenContractError("changed more than a word's capitals")
            return spelling
        except Exception as error:
            self._faults.report(self.name, error)
        return word

    def accepts(self, word: str, sentence_start: bool) -> bool:
        try:
            return not self.plugin.accepts or bool(self.plugin.accepts(word, sentence_start))
        except Exception as error:
            self._faults.report(self.name, error)
        return True


def _as_list(answer: object, candidates: Candidates) -> list[object]:
    if type(answer) is not list:
        if not isinstance(answer, Iterable) or isinstance(answer, dict | set):
            raise BrokenContractError(f"returned {type(answer).__name__} instead of a list")
        if len(shape := getattr(answer, "shape", (0,))) != 1:
            raise BrokenContractError(
                f"returned an array of shape {tuple(shape)} instead of one number for each word "
                "(from a classifier's probabilities, take one column, as in [:, 1])"
            )
        values = answer.tolist() if isinstance(answer, np.ndarray) else answer
        answer = list(values if isinstance(values, list) else itertools.islice(values, len(candidates) + 1))
    if len(answer) != len(candidates.words):
        raise BrokenContractError(
            f"returned the wrong length: {len(answer)} values for {len(candidates)} words"
        )
    return answer


def _checked_words(proposed: object, context: Context, limit: int) -> Candidates | list[str | Proposal]:
    """What a generator proposed. Keys and ids that it made itself are dropped: filters must not rely on them."""
    if type(proposed) is list and not proposed:
        return proposed
    if isinstance(proposed, Candidates):
        if proposed.from_vocabulary or not proposed.words:
            return proposed
        by_word = {proposal.word: proposal for proposal in proposed.proposals.values()}
        proposed, limit = [by_word.get(word, word) for word in proposed.words], len(proposed)
    if type(proposed) is not list and (isinstance(proposed, str) or not isinstance(proposed, Iterable)):
        raise BrokenContractError("did not return a list of words")
    items = list(itertools.islice(proposed, limit))
    for item in items:
        if not isinstance(item, str) and not (
            isinstance(item, Proposal)
            and isinstance(item.word, str)
            and 0 <= (item.replaces or 0) <= len(context.text)
        ):
            raise BrokenContractError(
                "proposed something that is not a word, or that replaces more than the text"
            )
    return items
