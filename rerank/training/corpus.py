"""The training text, as plugins see it."""

from collections.abc import Iterator

from rerank.progress import show_progress
from rerank.text.tokens import Sentence
from rerank.training.chunks import Chunk, Role


class Corpus:
    """Tokenised text on disk. It can be read any number of times while `train` runs, and not after."""

    def __init__(self, chunks: list[Chunk]) -> None:
        self._chunks = chunks

    def sentences(self) -> Iterator[Sentence]:
        """The training sentences, in the order of the text."""
        for chunk in show_progress(
            [chunk for chunk in self._chunks if chunk.role is not Role.DEV], "Reading"
        ):
            yield from chunk.sentences()
