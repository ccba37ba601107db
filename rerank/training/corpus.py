"""The `Corpus` that plugins are trained on."""

import dataclasses
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from rerank.contract.corpus import Corpus, Passage, Result
from rerank.model.arrays import Array
from rerank.progress import show_progress
from rerank.text.tokens import Sentence
from rerank.training.passage import ChunkPassage
from rerank.training.workers import Workers


@dataclasses.dataclass
class ChunkedCorpus(Corpus):
    _passages: list[ChunkPassage]
    source_weights: Array
    _workers: Workers
    locate: Callable[[str], Path]

    def sentences(self) -> Iterator[Sentence]:
        for passage in show_progress(self._passages, "Reading"):
            yield from passage.chunk.sentences()

    def map(
        self, work: Callable[[Passage], Result], label: str, tokens: int | None = None
    ) -> Iterator[Result]:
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
