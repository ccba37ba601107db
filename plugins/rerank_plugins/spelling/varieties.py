"""Following a person's habit between two varieties of spelling, such as American and British."""

import threading
from collections.abc import Iterable, Sequence

import rerank

_DOUBT = 0.03
"""Words of each variety that the person is taken to have used before any is seen."""
_CONSIDERED = 12


class Varieties:
    """Pools the probability of a word's two spellings, and shares it out as the person's own words do."""

    def __init__(self, host: rerank.Host, lines: Sequence[str]) -> None:
        self._host = host
        self._others: dict[str, tuple[int, str]] = {}
        """By spelling: the number of its variety, and the other spelling."""
        for first, second in map(str.split, lines):
            self._others[first], self._others[second] = (0, second), (1, first)
        self._lock = threading.Lock()
        self._choices = rerank.Choices(epoch=(-1, -1))
        self._clock = 0
        self._learned: dict[str, int] = {}
        self._learned_uses = [0, 0]
        self._latest: tuple[object, object, list[float]] = None, None, []

    def favoured(self, context: rerank.Context) -> list[str]:
        """The person's spellings of the likeliest words, which the n-gram may not have proposed."""
        if not (shares := self._shares(context)) or context.finished:
            return []
        likely = self._host.ngram.generate(context, _CONSIDERED).keys
        pairs = map(self._others.__getitem__, filter(self._others.__contains__, likely))
        return [other for variety, other in pairs if shares[variety] < 0.5 and self._fits(context, other)]

    def rescale(self, context: rerank.Context, candidates: rerank.Candidates, lifts: list[float]) -> None:
        if not (shares := self._shares(context)) or self._others.keys().isdisjoint(candidates.keys):
            return
        for at, key in enumerate(candidates.keys):
            if key in self._others and self._fits(context, (pair := self._others[key])[1]):
                ids = [candidates.ids[at], self._host.vocabulary.id_of(pair[1])]
                own, other = self._host.ngram.probabilities(context.tokens, ids)
                if ids[0] or not context.finished:  # Else its lift is already its share of the unknown words.
                    lifts[at] = (
                        (lifts[at] if ids[0] else 1) * (own * bool(ids[0]) + other * bool(ids[1])) / own
                    )
                lifts[at] *= shares[pair[0]]

    def _fits(self, context: rerank.Context, key: str) -> bool:
        if context.finished:
            return context.prefix not in self._others
        rest = key[len(context.prefix) :]
        keys = (self._host.layout.keys_for(rest) or "") if context.keys else ""
        is_long_enough = context.completions or len(rest) == len(context.keys)
        return key.startswith(context.prefix) and keys.startswith(context.keys) and is_long_enough

    def _shares(self, context: rerank.Context) -> list[float]:
        """Each variety's share of the profile's words and the last two sentences'; none without any."""
        choices, tokens, shares = self._latest
        if choices is not self._host.profile.choices or tokens is not context.tokens or not tokens:
            choices = self._host.profile.choices
            sentences = context.previous + context.tokens
            written = self._uses([(key, 1) for _, key, _ in sentences if key in self._others])
            uses = [one + other for one, other in zip(self._catch_up(), written, strict=True)]
            shares = [(each + _DOUBT) / (sum(uses) + 2 * _DOUBT) for each in uses] if any(uses) else []
            self._latest = choices, context.tokens, shares
        return shares

    def _catch_up(self) -> list[int]:
        with self._lock:
            if (choices := self._host.profile.choices) is not self._choices:
                if choices.epoch != self._choices.epoch:
                    self._learned, self._clock = {}, 0
                self._choices, changed = choices, self._host.profile.words(since=self._clock)
                self._learned |= {word.key: word.uses for word in changed if word.key in self._others}
                self._clock = max([self._clock, *(word.last for word in changed)])
                self._learned_uses = self._uses(self._learned.items())
            return self._learned_uses

    def _uses(self, counts: Iterable[tuple[str, int]]) -> list[int]:
        uses = [0, 0]
        for key, count in counts:
            uses[self._others[key][0]] += count
        return uses
