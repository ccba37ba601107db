"""The training text, as plugins see it."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Protocol, TypeVar, runtime_checkable

from rerank.model.arrays import Array
from rerank.text.tokens import Sentence

Result = TypeVar("Result")


@runtime_checkable
class Passage(Protocol):
    """A stretch of one source, in a worker process. The arrays have a row for each token of each sentence."""

    source: int
    unedited: bool
    """Whether the recipe says that its source has typos."""

    def sentences(self) -> list[Sentence]: ...

    def lines(self) -> list[str]:
        """The text as it was written, a message or paragraph a line. A blank line ends a document or dialogue."""

    def ids(self) -> Array:
        """Vocabulary ids: 0 for an unknown token, and for one that the n-gram skipped to correct a skew."""

    def places(self) -> Array:
        """How many tokens of its sentence come before each."""

    def choices(self, alternatives: int) -> tuple[Array, Array]:
        """Some rows, and for each the real word's id and then negative samples from the n-gram."""


@runtime_checkable
class Corpus(Protocol):
    """Tokenised text on disk. It can be read any number of times while `train` runs, and not after."""

    source_weights: Array
    locate: Callable[[str], Path]
    """Finds a file that a plugin's options name, as the recipe's own files are found."""

    def sentences(self) -> Iterator[Sentence]:
        """The training sentences, in the order of the text."""

    def map(
        self, work: Callable[[Passage], Result], label: str, tokens: int | None = None
    ) -> Iterator[Result]:
        """Do `work`, which must be picklable, on each passage, in parallel; the results come in order.

        With `tokens`, the passages are cut to about that many in all, and weightier sources keep more.
        """
