"""From the text before the cursor to the top suggestions."""

import functools
import re
from collections.abc import Callable, Mapping, Sequence
from math import exp
from operator import add, and_
from typing import TYPE_CHECKING

from rerank.errors import RerankError
from rerank.filters.personal import overruled
from rerank.model.manifest import InputMode
from rerank.pipeline.candidates import Candidates
from rerank.pipeline.checking import Misspelling, is_address, misspelt_spans, visible
from rerank.pipeline.context import NO_SENTENCE, Context, ContextReader
from rerank.pipeline.host import Host
from rerank.pipeline.mix import Mix, loglinear
from rerank.pipeline.stage import Stage
from rerank.pipeline.suggestion import Suggestion
from rerank.text.casing import as_typed
from rerank.text.tokens import LONGEST_WORD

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
        spare_speller: Callable[[], Stage | None] = lambda: None,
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
        self._spare_speller = spare_speller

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
        _require_count(k)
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

    def correct(self, word: str, context: str = "", k: int = 5, *, after: str = "") -> list[Suggestion]:
        """The `k` likeliest words to have been meant, best first. A word that is right is among them itself.

        `context` is the text before the word, and spans index `context + word`. `after` is the text beyond it.
        """
        _require_text(word, context, after)
        _require_count(k)
        self.profile.refresh()
        start = len(context) + len(word) - len(word.lstrip())
        word = word.strip()
        if not any(map(str.isalpha, word)) or len(word) > LONGEST_WORD or is_address(word):
            return []
        place = self._reader.for_correcting(visible(word), context, start, start + len(word), after)
        if not context:
            place = place._replace(tokens=NO_SENTENCE)
        return self._correct(place, start, k)

    def check(self, text: str, k: int = 5) -> list[Misspelling]:
        """The misspelt words of a text, in order, each with up to `k` corrections. Nothing is changed."""
        _require_text(text)
        _require_count(k)
        self.profile.refresh()
        accepts, vocabulary = self._spelling[0][0].accepts, self._host.vocabulary

        def is_common(word: str) -> bool:
            return bool(vocabulary.id_of(self.language.fold(word))) and accepts(word, False)

        found = []
        for start, end, _ in misspelt_spans(text, self._host.tokeniser, accepts, is_common):
            word, after = text[start:end], text[end : end + 2 * LONGEST_WORD]
            place = self._reader.for_correcting(visible(word), text, start, end, after)
            found.append(Misspelling(word, start, end, self._correct(place, start, k)))
        return found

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

    @functools.cached_property
    def _spelling(self) -> Weighted:
        """The keyboard's stages, with a speller first."""
        stages = sorted(self._stages["keyboard"], key=lambda weighted: not weighted[0].spells)
        if stages[0][0].spells:
            return stages
        if (spare := self._spare_speller()) and spare.spells:
            return [(spare, 1.0), *stages]
        raise RerankError("No spelling plugin has started. Reinstall rerank, or name one in scorers.")

    def _correct(self, context: Context, start: int, k: int) -> list[Suggestion]:
        stages = self._spelling
        if context.tokens is NO_SENTENCE:
            stages = [stages[0], *(weighted for weighted in stages[1:] if not weighted[0].follows_sentence)]
        candidates = _propose(stages[:1], context, max(k, self._candidates)) if k else _NONE
        if not candidates.words:
            return []
        suggestions = self._rank(stages, context, candidates, k, set())
        for suggestion in suggestions:
            suggestion.start = start
        return suggestions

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
        if candidates.proposals and self._is_hidden_word(context, candidates, allowed):
            passed = passed | {
                key for key, offer in candidates.proposals.items() if offer.kind == "correction"
            }
        best: dict[str, Suggestion] = {}
        for at in sorted(range(len(totals)), key=totals.__getitem__, reverse=True):
            if allowed[at] and (key := candidates.keys[at]) not in best and key not in passed:
                own_parts = {name: shares[at] for name, shares in parts.items()}
                best[key] = self._present(context, candidates, at, totals[at], own_parts)
                if len(best) == k:
                    break
        return list(best.values())

    def _is_hidden_word(self, context: Context, candidates: Candidates, allowed: Sequence[bool]) -> bool:
        """A word that a filter hides is meant when it is typed in full, so nothing is offered as its correction."""
        if context.prefix not in candidates.keys or context.prefix in self.profile.choices.blocked:
            return False
        return not allowed[candidates.keys.index(context.prefix)]

    def _present(
        self, context: Context, candidates: Candidates, at: int, score: float, parts: dict[str, float]
    ) -> Suggestion:
        typed = context.typed
        kind = "keypad" if context.keys else "completion" if typed else "next"
        sentence_start = context.sentence_start and not context.finished
        if proposal := candidates.proposals.get(candidates.keys[at]):
            kind = proposal.kind or kind
            if proposal.replaces is not None:
                typed = context.text[len(context.text) - proposal.replaces :]
        word = candidates.words[at]
        if not (proposal and _ADDRESS.match(word)):
            word = as_typed(word, typed, sentence_start, self.language)
        return Suggestion(word, score, kind, context.cursor - len(typed), context.cursor, parts)


def _require_text(*texts: str) -> None:
    for text in texts:
        if not isinstance(text, str):
            raise RerankError("The text must be a str. Decode it first.")


def _require_count(k: int) -> None:
    if not hasattr(k, "__index__") or k < 0:
        raise RerankError(f"k is {k!r}. Ask for a whole number of suggestions, 0 or more.")


def _propose(stages: Weighted, context: Context, limit: int) -> Candidates:
    candidates = _NONE
    for stage, _ in stages:
        if stage.generates:
            candidates = stage.generate(context, limit, candidates) or candidates
    return candidates
