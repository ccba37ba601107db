"""The plugin: reads each finished token once, and sets the network's odds against the n-gram's."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

from msgspec import Meta

import rerank
from rerank_plugins.neural.cell import Cell, State, lifts
from rerank_plugins.neural.settings import Amount, Settings, Width
from rerank_plugins.neural.weights import START

_REMEMBERED = 24
"""Tokens of the sentence before. They are all read at a sentence's first keystroke, so they are few."""


class Neural:
    """Scores a word by a small LSTM language model."""

    file_suffix = ".safetensors"

    def __init__(
        self,
        host: rerank.Host,
        dimensions: Width = 128,
        cells: Width = 256,
        words: Annotated[int, Meta(ge=1, le=1_000_000)] = 20_000,
        passes: Amount = 2.0,
        closing_passes: Amount = 1.0,
        treebanks: Annotated[Mapping[str, Amount] | None, Meta()] = None,
        previous: bool = True,
        carry_over: str | None = None,
    ) -> None:
        self._carry_over = carry_over
        self._settings = Settings(dimensions, cells, words, passes, closing_passes, treebanks or {})
        self._reads_previous = previous
        self._host = host
        self._id_of = host.vocabulary.id_of_token
        self._prior = host.ngram.prior

    def train(self, corpus: rerank.Corpus) -> None:
        self._arrays = self._carried(self._carry_over) if self._carry_over else self._learned(corpus)
        self._use(Cell(self._arrays))

    def save(self, path: Path) -> None:
        rerank.save_arrays(path, self._arrays)

    def load(self, path: Path) -> None:
        self._arrays = rerank.load_arrays(path)[0]
        self._use(Cell(self._arrays))

    def start(self, previous: tuple[rerank.Token, ...]) -> State:
        state = self._opening
        if not (previous and self._reads_previous):
            return state
        for token in previous[-_REMEMBERED:]:
            state = self.advance(state, token)
        return self._cell.step(state, START)

    def advance(self, state: State, token: rerank.Token) -> State:
        return self._cell.step(state, self._id_of(token))

    def score(self, context: rerank.Context, candidates: rerank.Candidates, state: State) -> list[float]:
        """A word's share of the list by the network, over its share by the n-gram. 1 for an unknown word.

        So a weight of w mixes the two models geometrically, w to 1 - w.
        """
        return lifts(candidates.ids, self._cell.odds(state, candidates.ids), self._prior(context, candidates))

    def _carried(self, model: str) -> dict[str, rerank.Array]:
        from rerank_plugins.neural.carrying import carried_over

        return carried_over(model, self._host)

    def _learned(self, corpus: rerank.Corpus) -> dict[str, rerank.Array]:
        for module in ("torch", "platformdirs"):
            rerank.import_extra(module, "neural")
        from rerank_plugins.neural.training.schedule import Schedule

        return Schedule(self._host, corpus, self._settings).run().weights().quantised()

    def _use(self, cell: Cell) -> None:
        self._cell = cell
        self._opening = cell.step(cell.blank(), START)
