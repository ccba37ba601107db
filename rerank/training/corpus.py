"""The training text, as plugins see it."""

import dataclasses
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from rerank.model.arrays import Array
from rerank.progress import show_progress
from rerank.text.tokens import Sentence

if TYPE_CHECKING:
    from rerank.training.passage import Passage
    from rerank.training.workers import Workers

Result = TypeVar("Result")


class Corpus:
    """Tokenised text on disk. It can be read any number of times while `train` runs, and not after."""

    def __init__(
        self,
        passages: "list[Passage]",
        source_weights: Array,
        workers: "Workers",
        locate: Callable[[str], Path],
    ) -> None:
        self.source_weights = source_weights
        self.locate = locate
        """Finds a file that a plugin's options name, as the recipe's own files are found."""
        self._passages = passages
        self._workers = workers

    def sentences(self) -> Iterator[Sentence]:
        """The training sentences, in the order of the text."""
        for passage in show_progress(self._passages, "Reading"):
            yield from passage.chunk.sentences()

    def map(
        self, work: "Callable[[Passage], Result]", label: str, tokens: int | None = None
    ) -> Iterator[Result]:
        """Do `work`, which must be picklable, on each passage, in parallel; the results come in order.

        With `tokens`, the passages are cut to about that many in all, and weightier sources keep more.
        """
        shares = self._shares(tokens) if tokens else np.ones(len(self.source_weights))
        passages = [dataclasses.replace(passage, share=shares[passage.source]) for passage in self._passages]
        return self._workers.map(work, passages, label)

    def _shares(self, tokens: int) -> Array:
        """Each source's quota is the geometric mean of its size and its weight, as far as it has the text."""
        lengths = [len(passage.chunk.numbers()) for passage in self._passages]
        sizes = np.bincount([passage.source for passage in self._passages], lengths)
        keenness = np.sqrt((self.source_weights + 1e-4) / sizes)
        shares: Array = np.zeros(len(sizes))
        for _ in sizes:
            full = shares >= 1
            if not full.all():
                scale = (tokens - sizes[full].sum()) / (keenness @ (sizes * ~full))
                shares = np.minimum(keenness * scale, 1)
        return shares
