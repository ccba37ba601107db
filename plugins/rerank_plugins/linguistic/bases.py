"""What the scorers have in common: their two kinds of model file, and following the parser."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta

import rerank
from rerank import Array
from rerank_plugins.linguistic.annotation.examples import Examples
from rerank_plugins.linguistic.annotation.lexicon import WordAnnotations
from rerank_plugins.linguistic.annotation.parser import FollowsParser, Progress
from rerank_plugins.linguistic.annotation.situation import Situation, Values
from rerank_plugins.linguistic.counts import Counts
from rerank_plugins.linguistic.lift.model import LiftModel, WordFeatures

Formula = Annotated[Literal["lift", "thesis"], Meta()]
Size = Annotated[int, Meta(ge=1)]


class LiftScorer(ABC):
    """A scorer whose file is a lift model."""

    file_suffix = ".safetensors"
    model: LiftModel

    def __init__(self, host: rerank.Host, dimensions: int, features: int, words: int, passes: int) -> None:
        self.lexicon = host.component("lexicon", WordAnnotations)
        self._capacity = dimensions, features, passes
        self._words = self.word_features(words)

    @abstractmethod
    def word_features(self, words: int) -> WordFeatures:
        """Only the `words` commonest have a vector of their own."""

    @abstractmethod
    def features_at(self, examples: Examples, rows: Array) -> Sequence[Array]: ...

    def train(self, corpus: rerank.Corpus) -> None:
        from rerank_plugins.linguistic.lift.learning import Capacity, learn_lift

        examples, label = self.lexicon.examples, f"Learning {type(self).__name__}"
        self.model = learn_lift(
            label,
            examples,
            lambda rows: self.features_at(examples, rows),
            self._words,
            Capacity(*self._capacity),
        )

    def save(self, path: Path) -> None:
        self.model.save(path)

    def load(self, path: Path) -> None:
        self.model = LiftModel(_arrays_for("lift", path), self._words)


class SyntaxLiftScorer(FollowsParser, LiftScorer):
    """A lift whose context is what the tagger and the parser know."""

    def __init__(self, host: rerank.Host, *sizes: int) -> None:
        FollowsParser.__init__(self, host)
        LiftScorer.__init__(self, host, *sizes)
        self._recent_features = lru_cache(64)(self.features)

    @abstractmethod
    def features(self, situation: Situation) -> tuple[Values, ...]: ...

    def score(self, context: rerank.Context, candidates: rerank.Candidates, state: Progress) -> list[float]:
        return self.model.lifts(self._recent_features(state.situation), candidates.ids)

    def features_at(self, examples: Examples, rows: Array) -> Sequence[Array]:
        return self.features(examples.situations(rows))

    def word_features(self, words: int) -> WordFeatures:
        """A word by its tags, by its band of frequency, and by itself."""
        lexicon = self.lexicon
        bands = np.frexp(lexicon.ranks)[1]
        return WordFeatures.stacked(
            (lexicon.tags, lexicon.tag_shares, None), (bands, 1, None), (lexicon.ranks, 1, words)
        )


class CountScorer(ABC):
    """A scorer whose file is the thesis's counts."""

    file_suffix = ".safetensors"
    counts: Counts

    def __init__(self, host: rerank.Host) -> None:
        self.lexicon = host.component("lexicon", WordAnnotations)

    @abstractmethod
    def events(self, examples: Examples) -> Iterable[Array]:
        """The features to count, in batches."""

    def train(self, corpus: rerank.Corpus) -> None:
        self.counts = Counts.of(self.events(self.lexicon.examples))

    def save(self, path: Path) -> None:
        rerank.save_arrays(path, self.counts.arrays, {"formula": "thesis"})

    def load(self, path: Path) -> None:
        self.counts = Counts(_arrays_for("thesis", path))


def _arrays_for(formula: str, path: Path) -> dict[str, Array]:
    arrays, details = rerank.load_arrays(path)
    if details["formula"] != formula:
        raise rerank.RerankError(
            f"{path} was trained for the formula {details['formula']!r}. "
            f"Set {formula!r} in the recipe, and train again."
        )
    return arrays
