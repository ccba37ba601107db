"""From the text before the cursor to the top suggestions."""

from collections.abc import Mapping, Sequence
from operator import add, and_

from rerank.errors import RerankError
from rerank.model.manifest import InputMode
from rerank.pipeline.candidates import Candidates
from rerank.pipeline.context import Context, ContextReader
from rerank.pipeline.host import Host
from rerank.pipeline.mix import Mix, loglinear
from rerank.pipeline.stage import Stage
from rerank.pipeline.suggestion import Suggestion
from rerank.text.casing import as_typed

Weighted = Sequence[tuple[Stage, float]]

_SPARE = 1
"""Words proposed beyond those wanted, so that a filter seldom forces a second round."""
_MOST_PROPOSED = 1 << 24
_NONE = Candidates()


class Predictor:
    """Made by `rerank.load`. Threads can share one, and no call changes what another returns."""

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
        self._reader = ContextReader(host.tokeniser)
        self._stages = stages
        self._filters = filters
        self._mix = mix
        self._candidates = candidates

    def suggest(
        self, text: str, k: int = 5, *, keys: str | None = None, completions: bool = True, after: str = ""
    ) -> list[Suggestion]:
        """The `k` best words, best first, for the cursor at the end of `text`.

        `keys` are keypad digits pressed since. With `completions=False`, only words of just the length
        typed are offered. `after` is the text beyond the cursor, which informs the choice and is kept.
        """
        if not isinstance(text, str) or not isinstance(after, str):
            raise RerankError("The text must be a str. Decode it first.")
        if not hasattr(k, "__index__") or k < 0:
            raise RerankError(f"k is {k!r}. Ask for a whole number of suggestions, 0 or more.")
        if keys is not None:
            self.layout.check(keys)
        context = self._reader.read(text, keys or "", completions, after)
        stages = self._stages["keyboard" if keys is None else "keypad"]
        # A lone generator's own order stands, so it need not propose more than is wanted.
        reranked = len(stages) > 1 or self._mix is not loglinear or stages[0][1] <= 0
        limit = min(max(k + _SPARE, self._candidates if reranked else 0), _MOST_PROPOSED)
        while True:
            candidates = _propose(stages, context, limit)
            suggestions = self._rank(stages, context, candidates, k) if candidates.words and k else []
            if len(suggestions) == k or len(candidates) < limit or limit >= 16 * (k + self._candidates):
                return suggestions
            limit *= 4

    def _rank(self, stages: Weighted, context: Context, candidates: Candidates, k: int) -> list[Suggestion]:
        parts = {}
        totals = [0.0] * len(candidates)
        for stage, weight in stages:
            if stage.scores and weight and (column := stage.score(context, candidates)):
                parts[stage.name] = shares = self._mix(column, weight)
                totals = list(map(add, totals, shares))
        allowed = [True] * len(totals)
        for stage in self._filters:
            if verdicts := stage.keep(context, candidates):
                allowed = list(map(and_, allowed, verdicts))
        best: dict[str, Suggestion] = {}
        for at in sorted(range(len(totals)), key=totals.__getitem__, reverse=True):
            if allowed[at] and (key := candidates.keys[at]) not in best:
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
        word = as_typed(candidates.words[at], typed, sentence_start, self.language)
        return Suggestion(word, score, kind, context.cursor - len(typed), context.cursor, parts)


def _propose(stages: Weighted, context: Context, limit: int) -> Candidates:
    candidates = _NONE
    for stage, _ in stages:
        if stage.generates:
            candidates = stage.generate(context, limit, candidates) or candidates
    return candidates
