"""The methods that a plugin can have. It needs no base class, and may be called from several threads at once."""

from collections.abc import Iterable
from pathlib import Path
from typing import Protocol, SupportsFloat, TypeVar

from rerank.contract.candidates import Candidates, Proposal
from rerank.contract.context import Context
from rerank.contract.corpus import Corpus
from rerank.model.arrays import Array
from rerank.text.tokens import Sentence, Token

State = TypeVar("State")
Scores = Iterable[SupportsFloat]
Proposed = Iterable[str | Proposal] | Candidates


class Scorer(Protocol):
    def score(self, context: Context, candidates: Candidates, /) -> Scores:
        """A finite number for each candidate, known to the plugin or not. Higher is better; not negative."""


class Generator(Protocol):
    def generate(self, context: Context, limit: int, /) -> Proposed:
        """Up to `limit` words, in their usual spelling. A generator may be a scorer too."""


class Filter(Protocol):
    def keep(self, context: Context, candidates: Candidates, /) -> Iterable[object]:
        """Whether each candidate may be shown."""


class Stateful(Protocol[State]):
    """Follows the sentence token by token. The engine caches the states, and passes one as a last argument."""

    def start(self, previous: Sentence, /) -> State:
        """The state before a sentence's first token, given the sentence before it, which may be empty."""

    def advance(self, state: State, token: Token, /) -> State:
        """The state after one more token. The old one is used again, so it must not change."""


class StatefulScorer(Stateful[State], Protocol):
    def score(self, context: Context, candidates: Candidates, state: State, /) -> Scores: ...


class StatefulGenerator(Stateful[State], Protocol):
    def generate(self, context: Context, limit: int, state: State, /) -> Proposed: ...


class StatefulFilter(Stateful[State], Protocol):
    def keep(self, context: Context, candidates: Candidates, state: State, /) -> Iterable[object]: ...


class Promoter(Protocol):
    def promote(self, context: Context, /) -> Iterable[str]:
        """The keys of a few words that are to stand right behind the best two, whatever their scores."""


class Respeller(Protocol):
    def respell(self, context: Context, word: str, /) -> str:
        """A word that is about to be shown, with the capitals that it has here. A generator may have only this."""


class Speller(Protocol):
    def accepts(self, word: str, sentence_start: bool, /) -> bool:
        """Whether a word is spelt right. A generator that has this serves `check` and `correct`."""


class RangeScorer(Protocol):
    def probabilities_between(self, context: Context, start: int, end: int, /) -> Array:
        """What `score` gives each vocabulary id of a half-open range. It makes perplexity quick to measure."""


class Warmable(Protocol):
    def warm_up(self) -> object:
        """Make now what would otherwise hold up some keystroke. It may never be called, and changes no result."""


class Trainable(Protocol):
    """Keeps a file in the model folder: `<name>.bin`, or with the class's own `file_suffix`.

    If the class sets `file_optional`, a model may lack the file, and then `load` is not called.
    If it sets `trains_further`, and is trained onto a model that has its file, `load` is called before `train`.
    """

    def train(self, corpus: Corpus, /) -> object: ...

    def save(self, path: Path, /) -> object: ...

    def load(self, path: Path, /) -> object: ...
