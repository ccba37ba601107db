"""The `ngram` plugin: proposes the likeliest words that fit the keys, and scores anyone's candidates."""

import functools
import heapq
from collections.abc import Sequence
from pathlib import Path

from rerank.filters.offensive import WordList
from rerank.model.arrays import Array
from rerank.ngram.search import Chain
from rerank.ngram.table import Table
from rerank.pipeline.candidates import Candidates
from rerank.pipeline.context import Context
from rerank.pipeline.host import Host
from rerank.text.tokens import Sentence, Token
from rerank.text.vocabulary import BAD, START, UNKNOWN

_CONSIDERED_BEFORE_A_WORD = 300
"""The table is searched by what comes before, so fitting the word after the cursor takes a long list."""


class Ngram:
    """Proposes and scores words by the few words before them."""

    file_suffix = ".safetensors"

    def __init__(self, host: Host) -> None:
        self._vocabulary = host.vocabulary
        self._matching_ids = host.matching_ids
        self._bad = host.vocabulary.id_of(BAD)
        self._is_clean = WordList(host.language.code).is_clean if self._bad else None
        self._recent_chain = functools.lru_cache(256)(self._find_chain)
        self._latest: tuple[Context | None, Candidates | None, list[float]] = None, None, []
        """Scorers that lift the prior ask for it again."""

    def load(self, path: Path) -> None:
        self.table = Table.load(path)

    def generate(self, context: Context, limit: int) -> Candidates:
        chain, ranges = self._chain(context.tokens), self._matching_ids(context)
        if context.following:
            ids = self.table.best(chain, ranges, max(limit, _CONSIDERED_BEFORE_A_WORD))
            ids = heapq.nlargest(
                limit, ids, key=dict(zip(ids, self._scores(context, ids), strict=True)).__getitem__
            )
        else:
            ids = self.table.best(chain, ranges, limit)
        return Candidates.from_ids(ids, self._vocabulary)

    def score(self, context: Context, candidates: Candidates) -> list[float]:
        """P(candidate | words before), times P(word after the cursor | both) where there is such a word."""
        latest_context, latest_candidates, scores = self._latest
        if context is not latest_context or candidates is not latest_candidates:
            scores = self._scores(context, candidates.ids)
            self._latest = context, candidates, scores
        return scores.copy()

    def probabilities_between(self, context: Context, start: int, end: int) -> Array:
        """P(word | words before) for each id of a half-open range."""
        return self.table.probabilities_between(self._chain(context.tokens), start, end)

    def frequency(self, word_id: int) -> float:
        """A word's probability with no context."""
        return self.table.probabilities((0,), [word_id])[0]

    def matched_words(self, context: Context) -> int:
        """How many of the tokens before the cursor the table knows as a context; `<s>` counts as one."""
        return len(self._chain(context.tokens)) - 1

    def unmatched(self, context: Context, candidates: Candidates) -> list[bool]:
        """Whether each candidate was never seen after these words, so that only its 1-gram scores it."""
        chain = self._chain(context.tokens)
        return [steps == len(chain) - 1 for steps in self.table.steps_back(chain, candidates.ids)]

    def _scores(self, context: Context, ids: Sequence[int]) -> list[float]:
        scores = self.table.probabilities(self._chain(context.tokens), ids)
        if context.following and (following := self._vocabulary.id_of(context.following)) != UNKNOWN:
            history = self._history(context.tokens)
            for index, word in enumerate(ids):
                scores[index] *= self.table.probabilities(self.table.match([word, *history]), [following])[0]
        return scores

    def _chain(self, tokens: Sentence) -> Chain:
        return self._recent_chain(tokens[-self.table.order :])

    def _find_chain(self, tokens: Sentence) -> Chain:
        return self.table.match(self._history(tokens))

    def _history(self, tokens: Sentence) -> list[int]:
        """Newest first. `<s>` is out of the table's reach unless the sentence is shorter than the order."""
        return [*map(self._id_of, tokens[: -self.table.order - 1 : -1]), START]

    def _id_of(self, token: Token) -> int:
        found = self._vocabulary.id_of_token(token)
        return self._bad if found == UNKNOWN and self._is_clean and not self._is_clean(token.key) else found
