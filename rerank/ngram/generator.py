"""The `ngram` plugin: proposes the likeliest words that fit the keys, and scores anyone's candidates."""

import functools
import heapq
from collections.abc import Sequence
from operator import mul
from pathlib import Path

from rerank.contract.candidates import Candidates
from rerank.contract.context import NO_SENTENCE, Context
from rerank.contract.host import Host, NgramModel
from rerank.errors import DamagedFileError
from rerank.filters.offensive import WordList
from rerank.model.arrays import Array
from rerank.ngram.punctuation import mark_share, with_marks
from rerank.ngram.search import Chain
from rerank.ngram.table import Table
from rerank.text.tokens import LONGEST_WORD, Sentence, Token
from rerank.text.vocabulary import BAD, START, UNKNOWN

_CONSIDERED_BEFORE_A_WORD = 300
"""The table is searched by what comes before, so fitting the word after the cursor takes a long list."""


class Ngram(NgramModel):
    """Proposes and scores words by the few words before them."""

    file_suffix = ".safetensors"

    def __init__(self, host: Host) -> None:
        self._vocabulary = host.vocabulary
        self._matching_ids = host.matching_ids
        self._punctuation_key = host.layout.punctuation_key
        self._bad = host.vocabulary.id_of(BAD)
        self._is_clean = WordList(host.language.code).is_clean if self._bad else None
        self._recent_chain = functools.lru_cache(256)(self._find_chain)
        self._latest: tuple[Context | None, Candidates | None, list[float]] = None, None, []
        """Scorers that lift the prior ask for it again."""

    def load(self, path: Path) -> None:
        self.table = Table.load(path)
        if self.table.entry_counts[0] != len(self._vocabulary):
            raise DamagedFileError(path)

    def generate(self, context: Context, limit: int) -> Candidates:
        chain, ranges = self._chain(context.tokens), self._matching_ids(context)
        if context.following:
            ids = self.table.best(chain, ranges, max(limit, _CONSIDERED_BEFORE_A_WORD))
            scores = dict(zip(ids, self.probabilities(context.tokens, ids, context.following), strict=True))
            ids = heapq.nlargest(limit, ids, key=scores.__getitem__)
        else:
            ids = self.table.best(chain, ranges, limit)
        found = Candidates.from_ids(ids, self._vocabulary)
        is_marked = context.keys[-1:] == self._punctuation_key and len(context.keys) <= LONGEST_WORD
        return with_marks(self, self._vocabulary, context, found) if is_marked else found

    def score(self, context: Context, candidates: Candidates) -> list[float]:
        if context.keys[-1:] == self._punctuation_key:
            shares = (mark_share(self, self._vocabulary, context, key) for key in candidates.keys)
            return list(map(mul, self.prior(context, candidates), shares))
        if context.following:
            return self.probabilities(context.tokens, candidates.ids, context.following)
        return self.prior(context, candidates)

    def prior(self, context: Context, candidates: Candidates) -> list[float]:
        latest_context, latest_candidates, scores = self._latest
        if context is not latest_context or candidates is not latest_candidates:
            scores = self.probabilities(context.tokens, candidates.ids)
            self._latest = context, candidates, scores
        return scores.copy()

    def probabilities_between(self, context: Context, start: int, end: int) -> Array:
        return self.table.probabilities_between(self._chain(context.tokens), start, end)

    def frequency(self, word_id: int) -> float:
        return self.table.probabilities((0,), [word_id])[0]

    def frequencies(self) -> Array:
        return self.table.probabilities_between(self._chain(NO_SENTENCE), 0, len(self._vocabulary))

    def matched_words(self, context: Context) -> int:
        return len(self._chain(context.tokens)) - 1

    def unmatched(self, context: Context, candidates: Candidates) -> list[bool]:
        chain = self._chain(context.tokens)
        return [steps == len(chain) - 1 for steps in self.table.steps_back(chain, candidates.ids)]

    def probabilities(
        self, tokens: Sentence, ids: Sequence[int], following: str = "", from_start: bool = True
    ) -> list[float]:
        tokens = tokens if from_start else (*NO_SENTENCE, *tokens)
        scores = self.table.probabilities(self._chain(tokens), ids)
        if following and (next_id := self._vocabulary.id_of(following)) != UNKNOWN:
            history = self._history(tokens)
            for index, word in enumerate(ids):
                scores[index] *= self.table.probabilities(self.table.match([word, *history]), [next_id])[0]
        return scores

    def _chain(self, tokens: Sentence) -> Chain:
        return self._recent_chain(tokens[-self.table.order :])

    def _find_chain(self, tokens: Sentence) -> Chain:
        return self.table.match(self._history(tokens))

    def _history(self, tokens: Sentence) -> list[int]:
        """The tokens' ids, newest first. `<s>` is out of reach unless the sentence is shorter than the order."""
        return [*map(self._id_of, tokens[: -self.table.order - 1 : -1]), START]

    def _id_of(self, token: Token) -> int:
        found = self._vocabulary.id_of_token(token)
        return self._bad if found == UNKNOWN and self._is_clean and not self._is_clean(token.key) else found
