"""What a plugin may ask of the model that it runs in."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeVar, overload, runtime_checkable

from rerank.contract.candidates import Candidates
from rerank.contract.context import Context
from rerank.contract.profile import ProfileView
from rerank.contract.protocols import RangeScorer
from rerank.model.arrays import Array
from rerank.text.language import Language
from rerank.text.layout import Layout
from rerank.text.matching import IdRanges
from rerank.text.tokens import Sentence, Tokeniser
from rerank.text.vocabulary import Vocabulary

Part = TypeVar("Part")


class NgramModel(RangeScorer, Protocol):
    def generate(self, context: Context, limit: int) -> Candidates:
        """The likeliest words that fit what has been typed."""

    def score(self, context: Context, candidates: Candidates) -> list[float]:
        """The `prior`, times P(word after the cursor | candidate, words before) where there is such a word."""

    def prior(self, context: Context, candidates: Candidates) -> list[float]:
        """P(candidate | words before). Asking again for the same list costs only a copy."""

    def probabilities(
        self, tokens: Sentence, ids: Sequence[int], following: str = "", from_start: bool = True
    ) -> list[float]:
        """What `score` gives each id after any tokens, which begin a sentence if `from_start`."""

    def frequency(self, word_id: int) -> float:
        """A word's probability with no context."""

    def frequencies(self) -> Array:
        """The same for every id."""

    def matched_words(self, context: Context) -> int:
        """How many of the tokens before the cursor the table knows as a context; `<s>` counts as one."""

    def unmatched(self, context: Context, candidates: Candidates) -> list[bool]:
        """Whether each candidate was never seen after these words, so that only its 1-gram scores it."""


@runtime_checkable
class Host(Protocol):
    language: Language
    vocabulary: Vocabulary
    tokeniser: Tokeniser
    layout: Layout
    profile: ProfileView

    @property
    def ngram(self) -> NgramModel: ...

    def matching_ids(self, context: Context) -> IdRanges:
        """The vocabulary's words that fit what has been typed, as half-open ranges of ids."""

    @overload
    def component(self, name: str) -> Any: ...
    @overload
    def component(self, name: str, kind: type[Part]) -> Part:
        """Another plugin or a shared resource, checked to be of that class. Ask while being made."""
