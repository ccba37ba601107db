"""Calling one plugin, and holding it to its contract."""

import itertools
from typing import Any

from rerank.pipeline.candidates import Candidates, Proposal
from rerank.pipeline.context import Context
from rerank.pipeline.faults import BrokenContractError, Faults
from rerank.pipeline.mix import as_scores
from rerank.pipeline.states import StateCache
from rerank.text.vocabulary import Vocabulary


class Stage:
    """Each call returns None if the plugin failed. It is asked again at the next keystroke."""

    def __init__(self, name: str, plugin: Any, vocabulary: Vocabulary, faults: Faults) -> None:
        self.name = name
        self.generates = hasattr(plugin, "generate")
        self.scores = hasattr(plugin, "score")
        self.promotes = hasattr(plugin, "promote")
        self.spells = self.generates and hasattr(plugin, "accepts")
        self.follows_sentence = hasattr(plugin, "advance")
        self._plugin = plugin
        self._vocabulary = vocabulary
        self._faults = faults
        self._states = StateCache(plugin) if self.follows_sentence else None

    def generate(self, context: Context, limit: int, so_far: Candidates) -> Candidates | None:
        try:
            proposed = self._call(self._plugin.generate, context, limit)
            if not isinstance(proposed, Candidates):
                if isinstance(proposed, str) or not hasattr(proposed, "__iter__"):
                    raise BrokenContractError("did not return a list of words")
                proposed = [_checked(item, context) for item in itertools.islice(proposed, limit)]
            return so_far.extended(proposed, self._vocabulary)
        except Exception as error:
            self._faults.report(self.name, error)
            return None

    def score(self, context: Context, candidates: Candidates) -> list[float] | None:
        try:
            column = as_scores(_as_list(self._call(self._plugin.score, context, candidates), candidates))
            if column is None:
                raise BrokenContractError("returned a score that is negative, NaN, infinite or not a number")
            return column
        except Exception as error:
            self._faults.report(self.name, error)
            return None

    def promote(self, context: Context, candidates: Candidates) -> list[int] | None:
        """Where the promoted words stand in the list."""
        try:
            keys = candidates.keys
            return [keys.index(key) for key in self._plugin.promote(context) if key in keys]
        except Exception as error:
            self._faults.report(self.name, error)
            return None

    def keep(self, context: Context, candidates: Candidates) -> list[bool] | None:
        try:
            return list(map(bool, _as_list(self._call(self._plugin.keep, context, candidates), candidates)))
        except Exception as error:
            self._faults.report(self.name, error)
            return None

    def accepts(self, word: str, sentence_start: bool) -> bool:
        """True if the plugin failed."""
        try:
            return bool(self._plugin.accepts(word, sentence_start))
        except Exception as error:
            self._faults.report(self.name, error)
            return True

    def _call(self, method: Any, context: Context, argument: object) -> Any:
        if self._states is None:
            return method(context, argument)
        return method(context, argument, self._states.after(context.previous, context.tokens))


def _as_list(answer: Any, candidates: Candidates) -> list[Any]:
    if type(answer) is not list:
        if not hasattr(answer, "__iter__") or isinstance(answer, dict | set):
            raise BrokenContractError(f"returned {type(answer).__name__} instead of a list")
        answer = (
            answer.tolist()
            if hasattr(answer, "tolist")
            else list(itertools.islice(answer, len(candidates) + 1))
        )
    if len(answer) != len(candidates.words):
        raise BrokenContractError(
            f"returned the wrong length: {len(answer)} values for {len(candidates)} words"
        )
    return answer  # type: ignore[no-any-return]


def _checked(item: object, context: Context) -> str | Proposal:
    if isinstance(item, str):
        return item
    if (
        isinstance(item, Proposal)
        and isinstance(item.word, str)
        and 0 <= (item.replaces or 0) <= len(context.text)
    ):
        return item
    raise BrokenContractError("proposed something that is not a word, or that replaces more than the text")
