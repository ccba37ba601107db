"""From the text before the cursor to the top suggestions."""

import functools
from collections.abc import Callable, Mapping, Sequence
from math import exp
from typing import TYPE_CHECKING

from rerank.errors import RerankError
from rerank.model.manifest import InputMode
from rerank.pipeline.context import Context, ContextReader
from rerank.pipeline.host import Host
from rerank.pipeline.mix import Mix, loglinear
from rerank.pipeline.proofreader import Misspelling, Proofreader
from rerank.pipeline.ranking import Ranker, Weighted, propose
from rerank.pipeline.stage import Stage
from rerank.pipeline.suggestion import Suggestion

if TYPE_CHECKING:
    from rerank.pipeline.letters import NextLetters

_SPARE = 1
"""Words proposed beyond those wanted, so that a filter seldom forces a second round."""
_MOST_PROPOSED = 1 << 24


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
        self._ranker = Ranker(host, filters, mix)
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
        candidates = propose(stages, context, self._candidates)
        totals = self._ranker.score(stages, context, candidates)[0] if candidates.words else []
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
        return self._proofreader.correct(word, context, k, after)

    def check(self, text: str, k: int = 5) -> list[Misspelling]:
        """The misspelt words of a text, in order, each with up to `k` corrections. Nothing is changed."""
        _require_text(text)
        _require_count(k)
        self.profile.refresh()
        return self._proofreader.check(text, k)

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
    def _proofreader(self) -> Proofreader:
        stages = sorted(self._stages["keyboard"], key=lambda weighted: not weighted[0].spells)
        if not stages[0][0].spells:
            if not (spare := self._spare_speller()):
                raise RerankError("The spelling plugin did not start. Reinstall rerank.")
            stages.insert(0, (spare, 1.0))
        return Proofreader(self._host, self._reader, self._ranker, stages, self._candidates)

    def _suggest(self, stages: Weighted, context: Context, k: int, passed: set[str]) -> list[Suggestion]:
        if passed and context.keys:  # On a keypad, a word that is spelled out can be had in no other way.
            pressed = len(context.prefix) + len(context.keys)
            passed = {key for key in passed if len(key.replace("'", "")) > pressed}
        # A lone generator's own order stands, so it need not propose more than is wanted.
        reranked = len(stages) > 1 or self._mix is not loglinear or stages[0][1] <= 0
        limit = min(max(k + _SPARE, self._candidates if reranked else 0), _MOST_PROPOSED)
        while True:
            candidates = propose(stages, context, limit)
            suggestions = self._ranker.rank(stages, context, candidates, k, passed)
            if len(suggestions) == k or len(candidates) < limit or limit >= 16 * (k + self._candidates):
                return suggestions
            limit *= 4


def _require_text(*texts: str) -> None:
    for text in texts:
        if not isinstance(text, str):
            raise RerankError("The text must be a str. Decode it first.")


def _require_count(k: int) -> None:
    if not hasattr(k, "__index__") or k < 0:
        raise RerankError(f"k is {k!r}. Ask for a whole number of suggestions, 0 or more.")
