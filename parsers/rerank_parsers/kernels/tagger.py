# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
# cython: cdivision=True, annotation_typing=False, auto_pickle=False
"""Tags words from left to right."""

from __future__ import annotations

from array import array

from rerank_parsers.kernels.classifier import Classifier
from rerank_parsers.kernels.layout import CHOICES
from rerank_parsers.kernels.state import State


class Tagger:
    """Picks one of the tags that the lexicon allows. `upos_ids` gives each tag's UPOS."""

    def __init__(self, classifier: Classifier, upos_ids: list[int]) -> None:
        self.classifier = classifier
        self.upos_ids = array("i", upos_ids)

    def predict(self, state: State) -> int:
        """The tag of the first word of the input."""
        return self.classifier.choose(state, state.get(state.next, CHOICES))

    def assign(self, state: State, tag: int) -> None:
        state.set_tag(state.next, tag, self.upos_ids[tag])

    def tag_all(self, state: State, given: list[int] | None) -> None:
        """Tag a whole sentence before it is parsed. A `given` tag is kept, unless it is -1."""
        for row in range(1, state.size + 1):
            state.look_at(row)
            tag = -1 if given is None else given[row - 1]
            self.assign(state, self.predict(state) if tag < 0 else tag)
        state.look_at(1)
