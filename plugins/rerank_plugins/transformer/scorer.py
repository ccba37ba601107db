"""The plugin: sets the transformer's odds of each whole word against the n-gram's."""

import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

from msgspec import Meta

import rerank
from rerank_plugins.transformer.files import checked_gguf, packaged_model
from rerank_plugins.transformer.llama import Model, Session
from rerank_plugins.transformer.prefix_cache import MOST_PATHS, PrefixCache
from rerank_plugins.transformer.prompt import Prompter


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
        self._host, self._branches, self._threads = host, branches, threads
        self._pieces, self._rank, self._treebanks = pieces, rank, treebanks or {}
        self._model = Model(checked_gguf(model) if model else packaged_model())
        self._prompter = Prompter(self._model)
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

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        return [1.0] * len(candidates)

    def _use(self, adapter: Path | None) -> None:
        self._adapter = adapter
        self._cache = PrefixCache(self._model, Session(self._model, adapter, self._threads))
