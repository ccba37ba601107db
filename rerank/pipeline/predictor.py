"""From the text before the cursor to the top suggestions."""

import functools
import re
from collections.abc import Mapping, Sequence
from math import exp
from operator import add, and_
from typing import TYPE_CHECKING

from rerank.errors import RerankError
from rerank.filters.personal import overruled
from rerank.model.manifest import InputMode
from rerank.pipeline.candidates import Candidates
from rerank.pipeline.context import Context, ContextReader
from rerank.pipeline.host import Host
from rerank.pipeline.mix import Mix, loglinear
from rerank.pipeline.stage import Stage
from rerank.pipeline.suggestion import Suggestion
from rerank.text.casing import as_typed

if TYPE_CHECKING:
    from rerank.pipeline.letters import NextLetters

Weighted = Sequence[tuple[Stage, float]]

_SPARE = 1
"""Words proposed beyond those wanted, so that a filter seldom forces a second round."""
_MOST_PROPOSED = 1 << 24
_ADDRESS = re.compile(r"\S*(?:@|://|\w\.\w)")
"""An e-mail or web address keeps its capitals as they are."""
_NONE = Candidates()


class Predictor:
    """Made by `rerank.load`. Threads can share one, and only its profile changes what a call returns."""

    def __init__(
        self,
        host: Host,
        stages: Mapping[InputMode, Weighted],
        filters: Sequence[Stage],
        mix: Mix,
        candidates: int,
    ) -> None:
        self.language = host.language
        self.layout = host.layout
        self.profile = host.profile
        self._host = host
        self._reader = ContextReader(host.tokeniser)
        self._stages = stages
        self._filters = filters
        self._mix = mix
        self._candidates = candidates

    def suggest(
        self,
        text: str,
        k: int = 5,
        *,
        keys: str | None = None,
        completions: bool = True,
        after: str = "",
        repeats: bool = True,
    ) -> list[Suggestion]:
        """The `k` best words, best first, for the cursor at the end of `text`.

        `keys` are keypad digits pressed since. With `completions=False`, only words of just the length
        typed are offered. `after` is the text beyond the cursor, which informs the choice and is kept.
        With `repeats=False`, words are left out that such a call offered earlier in this word.
        """
        _require_text(text, after)
        if not hasattr(k, "__index__") or k < 0:
            raise RerankError(f"k is {k!r}. Ask for a whole number of suggestions, 0 or more.")
        if keys is not None:
            self.layout.check(keys)
        self.profile.refresh()
        context = self._reader.read(text, keys or "", completions, after)
        stages = self._stages["keyboard" if keys is None else "keypad"]
        passed: set[str] = set()
        if completions and not repeats:
            for earlier in self._reader.earlier_in_word(text, keys or "", after):
                offered = self._suggest(stages, earlier, k, passed)
                passed.update(self.language.fold(suggestion.word) for suggestion in offered)
        return self._suggest(stages, context, k, passed)

    def next_letters(self, text: str) -> dict[str, float]:
        """The probability of each lower-case letter coming next, likeliest first. A space ends the word."""
        _require_text(text)
        self.profile.refresh()
        context, stages = self._reader.read(text), self._stages["keyboard"]
        candidates = _propose(stages, context, self._candidates)
        totals = self._score(stages, context, candidates)[0] if candidates.words else []
        top = max(totals, default=0.0)
        shares = [exp(total - top) if self._mix is loglinear else max(total, 0.0) for total in totals]
        return self._letters.after(context, dict(zip(candidates.keys, shares, strict=True)))

    def learn(self, text: str) -> None:
        """Remember the words and phrases of a finished text. They are on the disk when this returns."""
        self.profile.learn(text)

    def forget(self, word: str) -> None:
        """Remove all that was learned of a word or phrase. The model may still offer it: `block` stops that."""
        self.profile.forget(word)

    def block(self, word: str) -> None:
        """Never offer this word, alone or in a phrase."""
        self.profile.block(word)

    def allow(self, word: str) -> None:
        """Undo a block, and let this word through the filters."""
        self.profile.allow(word)

    @functools.cached_property
    def _letters(self) -> "NextLetters":
        from rerank.pipeline.letters import NextLetters

        return NextLetters(self._host)

    def _suggest(self, stages: Weighted, context: Context, k: int, passed: set[str]) -> list[Suggestion]:
        if passed and context.keys:  # On a keypad, a word that is spelled out can be had in no other way.
            pressed = len(context.prefix) + len(context.keys)
            passed = {key for key in passed if len(key.replace("'", "")) > pressed}
        # A lone generator's own order stands, so it need not propose more than is wanted.
        reranked = len(stages) > 1 or self._mix is not loglinear or stages[0][1] <= 0
        limit = min(max(k + _SPARE, self._candidates if reranked else 0), _MOST_PROPOSED)
        while True:
            candidates = _propose(stages, context, limit)
            suggestions = self._rank(stages, context, candidates, k, passed) if candidates.words and k else []
            if len(suggestions) == k or len(candidates) < limit or limit >= 16 * (k + self._candidates):
                return suggestions
            limit *= 4

    def _score(
        self, stages: Weighted, context: Context, candidates: Candidates
    ) -> tuple[list[float], dict[str, list[float]]]:
        """Each candidate's total, and each scorer's column of shares."""
        parts = {}
        totals = [0.0] * len(candidates)
        for stage, weight in stages:
            if stage.scores and weight and (column := stage.score(context, candidates)):
                parts[stage.name] = shares = self._mix(column, weight)
                totals = list(map(add, totals, shares))
        return totals, parts

    def _passes_filters(self, context: Context, candidates: Candidates) -> list[bool]:
        allowed = [True] * len(candidates)
        for stage in self._filters:
            if verdicts := stage.keep(context, candidates):
                allowed = list(map(and_, allowed, verdicts))
        return allowed

    def _rank(
        self, stages: Weighted, context: Context, candidates: Candidates, k: int, passed: set[str]
    ) -> list[Suggestion]:
        totals, parts = self._score(stages, context, candidates)
        choices = self.profile.choices
        if choices.blocked or choices.allowed or choices.shortcuts:
            allowed = overruled(functools.partial(self._passes_filters, context), candidates, choices)
        else:
            allowed = self._passes_filters(context, candidates)
        best: dict[str, Suggestion] = {}
        for at in sorted(range(len(totals)), key=totals.__getitem__, reverse=True):
            if allowed[at] and (key := candidates.keys[at]) not in best and key not in passed:
                own_parts = {name: shares[at] for name, shares in parts.items()}
                best[key] = self._present(context, candidates, at, totals[at], own_parts)
                if len(best) == k:
                    break
        return list(best.values())

    def _present(
        self, context: Context, candidates: Candidates, at: int, score: float, parts: dict[str, float]
    ) -> Suggestion:
        typed = context.typed
        kind = "keypad" if context.keys else "completion" if typed else "next"
        sentence_start = context.sentence_start
        if proposal := candidates.proposals.get(candidates.keys[at]):
            kind = proposal.kind or kind
            if proposal.replaces is not None:
                typed = context.text[len(context.text) - proposal.replaces :]
        word = candidates.words[at]
        if not (proposal and _ADDRESS.match(word)):
            word = as_typed(word, typed, sentence_start, self.language)
        return Suggestion(word, score, kind, context.cursor - len(typed), context.cursor, parts)


def _require_text(text: str, after: str = "") -> None:
    if not isinstance(text, str) or not isinstance(after, str):
        raise RerankError("The text must be a str. Decode it first.")


def _propose(stages: Weighted, context: Context, limit: int) -> Candidates:
    candidates = _NONE
    for stage, _ in stages:
        if stage.generates:
            candidates = stage.generate(context, limit, candidates) or candidates
    return candidates
