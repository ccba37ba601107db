"""Putting a host's plugins together as stages and rankers."""

import warnings
from collections.abc import Mapping

from rerank.errors import PluginError, RerankWarning
from rerank.pipeline.faults import Faults
from rerank.pipeline.host import ModelHost
from rerank.pipeline.intake import check_methods, methods_of
from rerank.pipeline.mix import MIXES
from rerank.pipeline.ranking import Ranker
from rerank.pipeline.stage import Stage

_METHOD_OF_ROLE = {"scorer": "score", "generator": "generate", "filter": "keep"}


class Assembly:
    """Makes each stage once. A plugin that fails to start is an error if `strict`, and is otherwise left out."""

    def __init__(self, host: ModelHost, strict: bool = True) -> None:
        self.host = host
        self._strict = strict
        self._faults = Faults(strict)
        self._stages: dict[str, Stage | None] = {}

    def ranker(self, weights: Mapping[str, float]) -> Ranker:
        """The manifest's ranker at these weights. If nothing named can propose words, the n-gram does."""
        manifest, stages = self.host.manifest, self.stages(weights)
        if not any(stage.plugin.generate for stage, _ in stages):
            stages[:0] = self.stages({"ngram": 0.0})
        filters = [stage for name in manifest.filters if (stage := self._stage(name, "filter"))]
        return Ranker(self.host, stages, filters, MIXES[manifest.mix], manifest.candidates)

    def stages(self, weights: Mapping[str, float]) -> list[tuple[Stage, float]]:
        named = [(self._stage(name, "scorer", "generator"), weight) for name, weight in weights.items()]
        return [(stage, weight) for stage, weight in named if stage]

    def warm_up(self) -> None:
        for stage in filter(None, self._stages.values()):
            stage.warm_up()

    def _stage(self, name: str, *roles: str) -> Stage | None:
        entry = self.host.entry(name, *roles)
        if name not in self._stages:
            self._stages[name] = self._start(name, _METHOD_OF_ROLE[entry.role])
        return self._stages[name]

    def _start(self, name: str, method: str) -> Stage | None:
        try:
            plugin = methods_of(self.host.component(name))
            check_methods(name, plugin, method)
        except PluginError as error:
            if self._strict:
                raise
            warnings.warn(f"{error} Going on without it.", RerankWarning, stacklevel=2)
            return None
        return Stage(name, plugin, self.host.vocabulary, self._faults)
