"""One thread's kernels for a model."""

import threading

from rerank_parsers.kernels.beam import Beam, Parser
from rerank_parsers.kernels.classifier import Classifier
from rerank_parsers.kernels.extender import Extender
from rerank_parsers.kernels.follower import Follower
from rerank_parsers.kernels.moves import MoveScorer
from rerank_parsers.kernels.tagger import Tagger
from rerank_parsers.model import Model


class Workspace(threading.local):
    """A thread's own kernels, made on first use: they share the model's weights, but keep scratch values."""

    def __init__(self, model: Model) -> None:
        classifiers = {name: Classifier(weights) for name, weights in model.classifiers.items()}
        self.tagger = Tagger(classifiers["tagger"], model.tagset.upos_ids)
        self._parser = Parser(MoveScorer(model.moves["moves"]), classifiers["labels"])
        self._prefix_tagger = Tagger(classifiers["prefix_tagger"], model.tagset.upos_ids)
        prefix_moves = MoveScorer(model.moves["prefix_moves"])
        self._prefix_parser = Parser(prefix_moves, classifiers["prefix_labels"])
        self.extender = Extender(self._prefix_tagger, prefix_moves)
        self._beam = Beam(self._parser, 1, 0)
        self._followers: dict[int, Follower] = {}

    def beam(self, width: int, words: int) -> Beam:
        if width != self._beam.width or words > self._beam.capacity:
            self._beam = Beam(self._parser, width, words)
        return self._beam

    def follower(self, width: int) -> Follower:
        if width not in self._followers:
            self._followers[width] = Follower(self._prefix_tagger, self._prefix_parser, width)
        return self._followers[width]
