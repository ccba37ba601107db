"""The ranking rule: propose, filter, score, mix, order and present. Experiments call the same steps."""

import functools
import itertools
from collections.abc import Hashable, Iterator, Sequence, Set
from dataclasses import dataclass
from math import exp
from operator import and_, itemgetter
from typing import NamedTuple

from rerank.contract.candidates import Candidates, Proposal
from rerank.contract.context import Context
from rerank.contract.host import Host
from rerank.contract.suggestion import Suggestion, set_language
from rerank.filters.personal import overruled
from rerank.pipeline.mix import Mix, add_to, loglinear
from rerank.pipeline.presenting import Presenter
from rerank.pipeline.stage import Stage
from rerank.text.language import Language
from rerank.text.tokens import WORD

_NONE = Candidates()
_JUST_BEHIND = 1e-9
_SPARE = 1
"""Words proposed beyond those wanted, so that a filter seldom forces a second round."""
_MOST_PROPOSED = 1 << 24
_BESIDE_RARE_WORDS = 3
_MOST_FORGIVEN = 5
"""For each way of putting the keys right."""


class Shortlist(NamedTuple):
    """All of a list that does not depend on any score."""

    candidates: Candidates
    showable: list[str]
    """Each candidate's key, or "" if it may not be shown."""


@dataclass(frozen=True)
class Ranker:
    host: Host
    stages: Sequence[tuple[Stage, float]]
    filters: Sequence[Stage]
    mix: Mix
    length: int
    """How many words each generator proposes for reranking."""

    def shortlist(self, context: Context, k: int, passed: Set[str] = frozenset()) -> Shortlist:
        """The proposals, asked for at greater length until `k` may be shown that were not `passed` over."""
        # A lone generator's own order stands, so it need not propose more than is wanted.
        reranks = len(self.stages) > 1 or self.mix is not loglinear or self.stages[0][1] <= 0
        limit = min(max(k + _SPARE, self.length * reranks), _MOST_PROPOSED)
        while True:
            candidates = self.propose(context, limit)
            if context.keys and _only_far_fetched(candidates):
                return self.screened(context, self._forgiving(context, limit, candidates), passed)
            found = self.screened(context, candidates, passed)
            exhausted = len(found.showable) < limit or limit >= 16 * (k + self.length)
            if exhausted or len({*found.showable, ""}) > k:
                return found
            limit *= 4

    def propose(self, context: Context, limit: int) -> Candidates:
        candidates = _NONE
        for stage, _ in self.stages:
            if stage.plugin.generate:
                candidates = stage.generate(context, limit, candidates)
        return candidates

    def screened(self, context: Context, candidates: Candidates, passed: Set[str] = frozenset()) -> Shortlist:
        """Which candidates may be shown, by the filters and the person's own choices."""
        if not candidates.words:
            return Shortlist(candidates, [])
        choices, language = self.host.profile.choices, self.host.language
        if language.elisions and not context.finished and context.elision_due(language):
            passed = passed | _due_to_join(candidates, language)
        if choices.blocked or choices.allowed or choices.shortcuts:
            allowed = overruled(
                functools.partial(self._passes_filters, context), candidates, choices, language
            )
        else:
            allowed = self._passes_filters(context, candidates)
        corrections = {key for key, each in candidates.proposals.items() if each.kind == "correction"}
        if corrections and self.is_filtered_word(context):
            passed = passed | corrections
        if not passed and all(allowed):
            return Shortlist(candidates, list(candidates.keys))
        verdicts = zip(candidates.keys, allowed, strict=True)
        return Shortlist(candidates, [key if kept and key not in passed else "" for key, kept in verdicts])

    def score(self, context: Context, candidates: Candidates) -> tuple[list[float], dict[str, list[float]]]:
        """Each candidate's total, and each scorer's column of shares."""
        parts = {}
        totals = [0.0] * len(candidates.words)
        for stage, weight in self.stages:
            if weight and (column := stage.score(context, candidates)):
                parts[stage.name] = shares = self.mix(column, weight)
                add_to(totals, shares)
        for stage, _ in self.stages:
            if (
                stage.plugin.promote
                and stage.name in parts
                and (promoted := stage.promote(context, candidates))
            ):
                for at, gain in raise_to_third(promoted, totals):
                    parts[stage.name][at] += gain
        return totals, parts

    def odds(self, context: Context, candidates: Candidates) -> list[float]:
        """Numbers in proportion to the candidates' probabilities under the mix."""
        totals = self.score(context, candidates)[0] if candidates.words else []
        top = max(totals, default=0.0)
        return [exp(total - top) if self.mix is loglinear else max(total, 0.0) for total in totals]

    def rank(self, context: Context, shortlist: Shortlist, k: int) -> list[Suggestion]:
        """The `k` best of a shortlist, as they are shown."""
        candidates, showable = shortlist
        if not showable or not k:
            return []
        totals, parts = self.score(context, candidates)
        suggestions, present = [], self.presenter(context).present
        for at in itertools.islice(best_first(totals, showable), min(k, len(totals))):
            word, kind, start = present(candidates, at)
            own_parts = {name: shares[at] for name, shares in parts.items()}
            suggestions.append(Suggestion(word, totals[at], kind, start, context.cursor, own_parts))
        if self.host.language.spaced_marks or self.host.language.elisions:
            set_language(suggestions, self.host.language)
        return suggestions

    def presenter(self, context: Context) -> Presenter:
        return Presenter(self.host, self._respellers, context)

    def is_filtered_word(self, context: Context) -> bool:
        """Whether a filter would hide just what was typed. Someone who types that means it: it is no typo."""
        if context.prefix in self.host.profile.choices.allowed:
            return False
        typed = Candidates((context.typed,), (context.prefix,), (self.host.vocabulary.id_of(context.prefix),))
        return not self._passes_filters(context, typed)[0]

    @functools.cached_property
    def _respellers(self) -> list[Stage]:
        return [stage for stage, weight in self.stages if weight and stage.plugin.respell]

    def _forgiving(self, context: Context, limit: int, found: Candidates) -> Candidates:
        """What was `found`, and as corrections, what is proposed for the keys with any one put right."""
        host = self.host
        if not context.completions and self.propose(context._replace(completions=True), 1).words:
            return found  # The word is only unfinished.
        words: list[str] = []
        for keys in host.layout.one_key_off(context.keys):
            mended = context._replace(keys=keys)
            if any(start < end for start, end in host.matching_ids(mended)):
                words += self.propose(mended, min(limit, _MOST_FORGIVEN)).words
        forgiven = _NONE.extended([word for word in words if WORD.fullmatch(word)], host.vocabulary)
        ranked = sorted(
            zip(forgiven.ids, host.ngram.prior(context, forgiven), forgiven.words, strict=True),
            key=itemgetter(1),
            reverse=True,
        )
        likeliest = [Proposal(word, "correction") for known, _, word in ranked if known]
        return found.extended(likeliest[: _BESIDE_RARE_WORDS if found.words else limit], host.vocabulary)

    def _passes_filters(self, context: Context, candidates: Candidates) -> list[bool]:
        allowed = None
        for stage in self.filters:
            if verdicts := stage.keep(context, candidates):
                allowed = list(map(and_, allowed, verdicts)) if allowed else verdicts
        return allowed or [True] * len(candidates.words)


def _due_to_join(candidates: Candidates, language: Language) -> set[str]:
    """The words that cannot stand after `le` or `je`. A shortcut or an address is the person's own wording."""
    own = {key for key, each in candidates.proposals.items() if each.kind == "shortcut" or "@" in key}
    return set(filter(language.elides_before, candidates.keys)) - own


def _only_far_fetched(candidates: Candidates) -> bool:
    """Whether there is nothing, or only a generator's completions to words beyond the vocabulary."""
    guesses = [each for each in candidates.proposals.values() if each.kind == "completion"]
    return len(guesses) == len(candidates.words) and not any(candidates.ids)


def raise_to_third(promoted: Sequence[int], totals: list[float]) -> list[tuple[int, float]]:
    """Raise some totals to just behind the best two. Returns the index and the gain of each that rose."""
    floor = min(sorted(totals)[-2:]) - _JUST_BEHIND
    gains = {at: floor - totals[at] for at in promoted if totals[at] < floor}
    for at in gains:
        totals[at] = floor
    return list(gains.items())


def best_first(totals: Sequence[float], showable: Sequence[Hashable]) -> Iterator[int]:
    """The indexes of the candidates to show, in order: the best of each key, and of equals the earlier."""
    seen = set()
    for at in sorted(range(len(totals)), key=totals.__getitem__, reverse=True):
        if (key := showable[at]) and key not in seen:
            seen.add(key)
            yield at
