"""From the generators' proposals to suggestions: scoring, mixing, filtering and casing."""

import functools
import re
from collections.abc import Sequence
from operator import and_

from rerank.filters.personal import overruled
from rerank.pipeline.candidates import Candidates
from rerank.pipeline.context import Context
from rerank.pipeline.host import Host
from rerank.pipeline.mix import Mix, add_to
from rerank.pipeline.stage import Stage
from rerank.pipeline.suggestion import Suggestion
from rerank.text.casing import as_typed

Weighted = Sequence[tuple[Stage, float]]

_ADDRESS = re.compile(r"\S*(?:@|://|\w\.\w)")
"""An e-mail or web address keeps its capitals as they are."""
_NONE = Candidates()
_JUST_BEHIND = 1e-9


def propose(stages: Weighted, context: Context, limit: int) -> Candidates:
    candidates = _NONE
    for stage, _ in stages:
        if stage.generates:
            candidates = stage.generate(context, limit, candidates) or candidates
    return candidates


class Ranker:
    def __init__(self, host: Host, filters: Sequence[Stage], mix: Mix) -> None:
        self._host = host
        self._filters = filters
        self._mix = mix

    def score(
        self, stages: Weighted, context: Context, candidates: Candidates
    ) -> tuple[list[float], dict[str, list[float]]]:
        """Each candidate's total, and each scorer's column of shares."""
        parts = {}
        totals = [0.0] * len(candidates)
        for stage, weight in stages:
            if stage.scores and weight and (column := stage.score(context, candidates)):
                parts[stage.name] = shares = self._mix(column, weight)
                add_to(totals, shares)
        for stage, _ in stages:
            if stage.promotes and stage.name in parts and (promoted := stage.promote(context, candidates)):
                _raise_to_third(promoted, totals, parts[stage.name])
        return totals, parts

    def rank(
        self, stages: Weighted, context: Context, candidates: Candidates, k: int, passed: set[str]
    ) -> list[Suggestion]:
        """The `k` best that may be shown, but for those whose keys were `passed` over."""
        if not candidates.words or not k:
            return []
        totals, parts = self.score(stages, context, candidates)
        choices = self._host.profile.choices
        if choices.blocked or choices.allowed or choices.shortcuts:
            allowed = overruled(functools.partial(self._passes_filters, context), candidates, choices)
        else:
            allowed = self._passes_filters(context, candidates)
        corrections = {key for key, proposal in candidates.proposals.items() if proposal.kind == "correction"}
        if corrections and self.is_filtered_word(context):
            passed = passed | corrections
        best: dict[str, Suggestion] = {}
        for at in sorted(range(len(totals)), key=totals.__getitem__, reverse=True):
            if allowed[at] and (key := candidates.keys[at]) not in best and key not in passed:
                own_parts = {name: shares[at] for name, shares in parts.items()}
                best[key] = self._present(context, candidates, at, totals[at], own_parts)
                if len(best) == k:
                    break
        return list(best.values())

    def is_filtered_word(self, context: Context) -> bool:
        """Whether a filter would hide just what was typed. Someone who types that means it: it is no slip."""
        if context.prefix in self._host.profile.choices.allowed:
            return False
        typed = Candidates(
            (context.typed,), (context.prefix,), (self._host.vocabulary.id_of(context.prefix),)
        )
        return not self._passes_filters(context, typed)[0]

    def _passes_filters(self, context: Context, candidates: Candidates) -> list[bool]:
        allowed = [True] * len(candidates)
        for stage in self._filters:
            if verdicts := stage.keep(context, candidates):
                allowed = list(map(and_, allowed, verdicts))
        return allowed

    def _present(
        self, context: Context, candidates: Candidates, at: int, score: float, parts: dict[str, float]
    ) -> Suggestion:
        typed = context.typed
        kind = "keypad" if context.keys else "completion" if typed else "next"
        if proposal := candidates.proposals.get(candidates.keys[at]):
            kind = proposal.kind or kind
            if proposal.replaces is not None:
                typed = context.text[len(context.text) - proposal.replaces :]
        word = candidates.words[at]
        if not (proposal and _ADDRESS.match(word)):
            # A finished word keeps the capitals that it was given, even at the start of a sentence.
            word = as_typed(word, typed, context.sentence_start and not context.finished, self._host.language)
        return Suggestion(word, score, kind, context.cursor - len(typed), context.cursor, parts)


def _raise_to_third(promoted: list[int], totals: list[float], shares: list[float]) -> None:
    """What a word gains counts as its promoter's share."""
    floor = min(sorted(totals)[-2:]) - _JUST_BEHIND
    for at in promoted:
        if totals[at] < floor:
            shares[at] += floor - totals[at]
            totals[at] = floor
