"""The training schedule: all the text at a constant rate, then selected text as the rate decays to 0."""

import hashlib
import itertools
import math
from collections.abc import Iterator

import torch

import rerank
from rerank import Array
from rerank_plugins.neural.settings import Settings
from rerank_plugins.neural.training.checkpoints import Checkpoint
from rerank_plugins.neural.training.model import Model
from rerank_plugins.neural.training.optimisers import Soap
from rerank_plugins.neural.training.parts import word_parts
from rerank_plugins.neural.training.sources import read_text

_BATCH = 1024
_BATCHES_PER_STEP = 4
"""A batch has runs of one length, so a step takes several, to see a fair sample."""
_FEWEST_STEPS_PER_PASS = 200
"""A small text gets smaller steps."""
_SELECTED = 0.75
_LAST_STRETCH = 0.05
"""Of the second stage. It is too short to learn a small source by heart, so each can have its full weight."""
_WARM_UP_STEPS = 50
_MATRIX_RATE = 5e-3
_TABLE_RATE = 0.1
_WEIGHT_DECAY = 0.04


class Schedule:
    def __init__(self, host: rerank.Host, corpus: rerank.Corpus, settings: Settings) -> None:
        self._text = text = read_text(host, corpus, settings.treebanks)
        self._broad = text.shares(0.3, most_passes=3)
        frequencies = text.frequencies((self._broad + text.shares(0.6, most_passes=14)) / 2)
        parts = word_parts(host, frequencies, settings.words)
        with torch.random.fork_rng():
            torch.manual_seed(0)
            self._model = Model(
                parts, frequencies, host.vocabulary.first_word, settings.dimensions, settings.cells
            )
        self._optimiser = Soap(self._model.parameters())
        self._batches = min(_BATCHES_PER_STEP, 1 + text.tokens // (_BATCH * _FEWEST_STEPS_PER_PASS))
        steps_per_pass = text.tokens / (self._batches * _BATCH)
        self._turn = math.ceil(settings.passes * steps_per_pass)
        self._end = self._turn + math.ceil(settings.closing_passes * steps_per_pass)
        origin = f"{text.digest()} {settings.dimensions} {settings.cells}".encode() + parts.tobytes()
        self._name = hashlib.sha256(origin).hexdigest()[:16]

    def run(self) -> Model:
        """Train, going on from any checkpoint of the same text and sizes. The first stage's serves any length."""
        first = Checkpoint(f"neural-{self._name}", self._model, self._optimiser)
        second = Checkpoint(f"neural-{self._name}-{self._turn}-{self._end}", self._model, self._optimiser)
        done = second.restore(self._end) or first.restore(self._turn)
        minibatches = itertools.islice(self._minibatches(), done, None)
        for checkpoint, label, start, end in (
            (first, "Training the network on all sources", 0, self._turn),
            (second, "Training the network on the weightiest sources", self._turn, self._end),
        ):
            for step in rerank.show_progress(range(max(start, done) + 1, end + 1), label):
                self._take(step, next(minibatches))
                checkpoint.save_if_due(step, last=step == end)
        return self._model

    def _minibatches(self) -> Iterator[list[Array]]:
        text, closing = self._text, self._end - self._turn
        last = int(_LAST_STRETCH * closing)
        for steps, batches in (
            (self._turn, text.batches(self._broad, _BATCH)),
            (closing - last, text.batches(text.shares(1, most_passes=40), _BATCH, _SELECTED)),
            (last, text.batches(text.shares(1, most_passes=math.inf), _BATCH, _SELECTED / 2)),
        ):
            for _ in range(steps):
                yield list(itertools.islice(batches, self._batches))

    def _take(self, step: int, batches: list[Array]) -> None:
        pace = min(1, step / _WARM_UP_STEPS, (self._end + 1 - step) / (self._end - self._turn))
        self._model.learn(batches, pace * _TABLE_RATE, torch.Generator().manual_seed(step))
        self._optimiser.take_step(step, pace * _MATRIX_RATE, _WEIGHT_DECAY)
