"""Everything that a plugin can implement. docs/plugins.md is the guide.

There is one hook, which registers factories. What a factory makes needs no base class: it has the methods
of one or more protocols below. Each may be called from several threads at once.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

import pluggy

from rerank.pipeline.candidates import Candidates, Proposal
from rerank.pipeline.context import Context
from rerank.text.tokens import Sentence, Token

if TYPE_CHECKING:
    from rerank.pipeline.registry import Registry
    from rerank.training.corpus import Corpus

hookimpl = pluggy.HookimplMarker("rerank")


@pluggy.HookspecMarker("rerank")
def rerank_register(registry: "Registry") -> None:
    """Name what the plugin offers. This runs at every start, so it should import and load nothing heavy."""


class Scorer(Protocol):
    def score(self, context: Context, candidates: Candidates) -> Sequence[float]:
        """A finite number for each candidate, known to the plugin or not. Higher is better; not negative."""


class Promoter(Scorer, Protocol):
    def promote(self, context: Context) -> Iterable[str]:
        """The keys of a few words that are to stand right behind the best two, whatever their scores."""


class Generator(Protocol):
    def generate(self, context: Context, limit: int) -> Iterable[str | Proposal] | Candidates:
        """Up to `limit` words, in their usual spelling. A generator may be a scorer too."""


class Filter(Protocol):
    def keep(self, context: Context, candidates: Candidates) -> Sequence[bool]:
        """Whether each candidate may be shown."""


class Speller(Generator, Protocol):
    """The generator behind `check` and `correct`. For those, the context that it gets is `finished`."""

    def accepts(self, word: str, sentence_start: bool) -> bool:
        """Whether a word, as it stands in a text, is spelt right."""


class Incremental(Protocol):
    """Work on each finished token is cached. `score`, `generate` and `keep` get the state as a last argument."""

    def start(self, previous: Sentence) -> Any:
        """The state before a sentence's first token, given the sentence before it, which may be empty."""

    def advance(self, state: Any, token: Token) -> Any:
        """A new state. The old one is used again, so it must not change."""


class Trainable(Protocol):
    """The file is `<name><file_suffix>` in the model folder, and `.bin` unless the class says otherwise.

    If the class sets `file_optional`, a model may lack the file, and then `load` is not called.
    """

    def train(self, corpus: "Corpus") -> None: ...

    def save(self, path: Path) -> None: ...

    def load(self, path: Path) -> None: ...
