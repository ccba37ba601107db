"""A system's mix over every word of its vocabulary."""

from collections.abc import Mapping

import numpy as np

from rerank.experiments.steps.columns import strict_stage
from rerank.model.arrays import Array
from rerank.model.manifest import MixName
from rerank.pipeline.candidates import Candidates
from rerank.pipeline.context import Context
from rerank.pipeline.host import Host
from rerank.pipeline.mix import MIXES


class WholeVocabulary:
    def __init__(self, host: Host, weights: Mapping[str, float], mix: MixName) -> None:
        self._ids = range(host.vocabulary.first_word, len(host.vocabulary))
        self._everything = Candidates.from_ids(self._ids, host.vocabulary)
        self._mix = mix
        stages = [(strict_stage(host, name), weight) for name, weight in weights.items()]
        self._stages = [(stage, weight) for stage, weight in stages if stage.scores and weight]
        alone = [weight for _, weight in self._stages] == [1]
        # A lone language model that scores a range of ids as an array is many times quicker than its list.
        lone = host.component(self._stages[0][0].name) if alone else None
        self._between = getattr(lone, "probabilities_between", None)

    def odds(self, context: Context) -> Array:
        """In proportion to each word's probability, in order of id."""
        if self._between:
            return np.asarray(self._between(context, self._ids.start, self._ids.stop))
        totals = np.zeros(len(self._ids))
        for stage, weight in self._stages:
            if column := stage.score(context, self._everything):
                totals += MIXES[self._mix](column, weight)
        return np.exp(totals - totals.max()) if self._mix == "loglinear" else totals.clip(0)
