"""The training text, as plugins see it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rerank.progress import show_progress
from rerank.text.tokens import Sentence

if TYPE_CHECKING:
    from rerank.training.chunks import Chunk


class Corpus:
    """Tokenised text on disk. It can be read any number of times while `train` runs, and not after."""

    def __init__(self, chunks: "list[Chunk]") -> None:
        self._chunks = chunks

    def sentences(self) -> Iterator[Sentence]:
        """The training sentences, in the order of the text."""
        for chunk in show_progress(self._chunks, "Reading"):
            yield from chunk.sentences()
