"""Setting a model with one more scorer against the model without it."""

from collections.abc import Sequence

from msgspec.structs import replace

from rerank.evaluation.cautions import check_layout
from rerank.evaluation.paired import Gain, gain_of, typed
from rerank.evaluation.timing import milliseconds
from rerank.evaluation.typist import DEFAULT_K, Typist
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.host import ModelHost
from rerank.pipeline.predictor import Predictor
from rerank.training.one_weight import OneWeight


class Trial:
    """Fits the scorer's weights into the host's manifest, and measures the gain on lines that did not set them."""

    def __init__(self, host: ModelHost, base: ModelHost, name: str, typist: Typist, is_fixed: bool) -> None:
        self.host, self._name, self._typist = host, name, typist
        self._assembly, self._base = Assembly(host), Predictor(Assembly(base))
        plugin = self._assembly.stages({name: 1.0})[0][0].plugin
        self.fits = bool(plugin.score) and not is_fixed
        self._only_reorders = not plugin.generate and name not in base.manifest.weights["keyboard"]

    def run(self, dev: Sequence[str], test: Sequence[str]) -> tuple[Gain, tuple[float, float]]:
        """The gain on `test`, or without one on `dev`; and the base's milliseconds a call with those added."""
        lists = self._fit(dev) if self.fits else None
        lines, typist = test or dev, self._typist
        times = self._milliseconds(lines)
        if test or not lists:
            own, base = (typed(each, typist, lines) for each in (Predictor(self._assembly), self._base))
        else:
            own = lists.cross_fitted_counts()
            base = lists.counts(0.0) if self._only_reorders else typed(self._base, typist, lines)
        return gain_of(own, base, lines), times

    def _fit(self, lines: Sequence[str]) -> OneWeight:
        weights, name = self.host.manifest.weights, self._name
        lists = OneWeight(self._assembly, name, "keyboard", self._typist.k, lines)
        weights["keyboard"][name] = weights["keypad"][name] = lists.fitted()
        if check_layout(lines, self.host):
            weights["keypad"][name] = OneWeight(
                self._assembly, name, "keypad", DEFAULT_K["keypad"], lines
            ).fitted()
        return lists

    def _milliseconds(self, lines: Sequence[str]) -> tuple[float, float]:
        """In a new host, whose caches are cold, and at a weight that has the scorer called."""
        weights = {
            mode: given | {self._name: given[self._name] or 1.0}
            for mode, given in self.host.manifest.weights.items()
        }
        host = ModelHost(self.host.folder, replace(self.host.manifest, weights=weights), self.host.registry)
        return milliseconds(host, self._name, self._typist, lines)
