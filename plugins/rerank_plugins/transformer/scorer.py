"""The plugin: sets the transformer's odds of each whole word against the n-gram's."""

import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import numpy as np
from msgspec import Meta

import rerank
from rerank_plugins.transformer.files import checked_gguf, packaged_model
from rerank_plugins.transformer.llama import Model, Session
from rerank_plugins.transformer.prefix_cache import MOST_PATHS, PrefixCache
from rerank_plugins.transformer.prompt import Prompter
from rerank_plugins.transformer.words import WordModel

_LEAST_LIFT = 0.1
"""A model that is sure and wrong must not bury the n-gram's word, or the person's own."""
_TINY = 1e-30


class Transformer:
    """Scores a word by a pretrained transformer."""

    file_suffix = ".gguf"
    file_optional = True
    trains_further = True

    def __init__(
        self,
        host: rerank.Host,
        model: str | Path | None = None,
        adapter: str | Path | bool = True,
        branches: Annotated[int, Meta(ge=0, le=MOST_PATHS)] = 3,
        threads: Annotated[int, Meta(ge=1, le=64)] = 1,
        pieces: Annotated[int, Meta(ge=1)] = 200_000,
        rank: Annotated[int, Meta(ge=1, le=256)] = 32,
        treebanks: Annotated[Mapping[str, Annotated[float, Meta(gt=0)]] | None, Meta()] = None,
    ) -> None:
        self._host, self._threads = host, threads
        self._pieces, self._rank, self._treebanks = pieces, rank, treebanks or {}
        self._model = Model(checked_gguf(model) if model else packaged_model())
        self._prompter = Prompter(self._model)
        self._spellings = self._model.spellings()
        self._words = WordModel(host, self._prompter, self._spellings, branches)
        self._lock = threading.Lock()
        self._takes_own_adapter = adapter is True
        self._use(None if isinstance(adapter, bool) else checked_gguf(adapter))

    def train(self, corpus: rerank.Corpus) -> None:
        """Adapt the model to the corpus. An adapter that is in use is trained further, on the corpus alone."""
        for module in ("torch", "platformdirs", "gguf"):
            rerank.import_extra(module, "adapt")
        from rerank_plugins.transformer.adapting.adapter_file import read_adapter, write_adapter
        from rerank_plugins.transformer.adapting.schedule import adapt, gather_rows

        start = read_adapter(self._adapter) if self._adapter else None
        treebanks = {} if start else self._treebanks
        rows = gather_rows(corpus, treebanks, self._host.language.code, self._prompter, self._pieces)
        low_rank = adapt(self._model.path, rows, self._rank, start)
        with tempfile.TemporaryDirectory() as scratch:
            write_adapter(file := Path(scratch, "adapter.gguf"), low_rank)
            self._trained = file.read_bytes()
            self._use(file)

    def save(self, path: Path) -> None:
        path.write_bytes(self._trained)

    def load(self, path: Path) -> None:
        if self._takes_own_adapter:
            self._use(path)

    def warm_up(self) -> None:
        """Index the vocabulary, and take a step, which reads the weights from the disk."""
        _ = self._words.frequency_by_first_piece
        with self._lock:
            self._cache.after([self._prompter.opening])

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> rerank.Array:
        """A word's share of the list by the transformer, over its share by the n-gram. 1 for an unknown word.

        So a weight of w mixes the two models geometrically, w to 1 - w.
        """
        ids, lifts = np.array(candidates.ids), np.ones(len(candidates))
        known = ids >= self._host.vocabulary.first_word
        if known.sum() > 1:
            priors = np.array(self._host.ngram.prior(context, candidates))[known] + _TINY
            with self._lock:
                own = (
                    self._words.probabilities(context, ids[known].tolist(), priors, self._cache.after) + _TINY
                )
            lifts[known] = _LEAST_LIFT + (1 - _LEAST_LIFT) * (own / own.sum()) / (priors / priors.sum())
        return lifts

    def _use(self, adapter: Path | None) -> None:
        self._adapter = adapter
        self._cache = PrefixCache(Session(self._model, adapter, self._threads), self._spellings)
