"""Setting the systems of one corpus side by side in one mode."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rerank.evaluation.bootstrap import Figure, estimate, resampled
from rerank.evaluation.metrics import METRICS
from rerank.evaluation.typist import ModeName
from rerank.experiments.design.reading import Design
from rerank.experiments.planning import Plan
from rerank.experiments.results import TIMINGS, Comparison, Example, Row
from rerank.experiments.steps import fingerprints
from rerank.experiments.steps.cache import Step
from rerank.experiments.steps.cells import WITHOUT, Cell
from rerank.experiments.steps.probes import Agreement, ConsistencyCheck, Size
from rerank.model.arrays import Array
from rerank.text.language import standard_form
from rerank.text.tokens import WORD

_EXAMPLES = 3
_WORDS_TIMED, _WORDS_CHECKED = 1000, 50


class PairedComparison:
    """Compares systems, each with a plan for every fold. `comparison` needs the `steps` done."""

    def __init__(
        self, design: Design, corpus: str, mode: ModeName, plans: Mapping[str, Sequence[Plan]]
    ) -> None:
        self._design, self._corpus, self._mode = design, corpus, mode
        self._metrics = {name: METRICS[mode][name] for name in design.metrics[mode]}
        if not design.experiment.corpora[corpus].agreement:
            self._metrics.pop("agreement", None)
        self._counts = {name: [plan.counts(mode) for plan in folds] for name, folds in plans.items()}
        self._texts = [plan.test_text(mode) for plan in plans[design.baseline]]
        baseline = zip(plans[design.baseline], self._texts, strict=True)
        # What completions save is measured against the baseline without them, on the same lines.
        self._plain = [plan.cell("keypad", text) for plan, text in baseline if mode == "completions"]
        self._probes = {name: list(self._probes_of(name, folds[0])) for name, folds in plans.items()}
        self._timed_earlier = {
            name
            for name, probes in self._probes.items()
            if any(isinstance(probe, ConsistencyCheck) and probe.folder.exists() for probe in probes)
        }

    def steps(self) -> Iterator[Step]:
        return itertools.chain(*self._counts.values(), *self._probes.values(), self._plain)

    def comparison(self) -> Comparison:
        folds = [text.lines() for text in self._texts]
        lines = [standard_form(line) for fold in folds for line in fold]
        plain = _by_line(_by_word(self._plain, folds)) if self._plain else {}
        unaided = {f"plain_{name}": plain[name] for name in ("keys", "letters") if name in plain}
        by_line, examples = {}, {}
        for system, steps in self._counts.items():
            counts = _by_word(steps, folds)
            by_line[system] = _by_line(counts) | unaided
            examples[system] = list(_examples(counts, lines))
        sums = resampled(by_line, self._design.experiment.resamples, self._design.experiment.seed)
        rows = []
        for system, steps in self._counts.items():
            checked = self._design.systems[self._corpus][system]
            baseline = checked.settings.baseline or self._design.baseline
            measured = {
                name: value for probe in self._probes[system] for name, value in probe.result()[1].items()
            }
            figures = {
                name: estimate(metric.formula, sums[system], sums[baseline])
                if metric.formula
                else Figure(measured[name] if math.isfinite(measured[name]) else None)
                for name, metric in self._metrics.items()
            }
            weights = [step.weighting.weights() for step in steps]
            fitted, cached = steps[0].weighting.fitted(), system in self._timed_earlier
            rows.append(
                Row(system, baseline, weights, figures, examples[system], fitted, checked.sweep, cached)
            )
        return Comparison(self._corpus, self._mode, len(lines), int(sums[baseline]["words"][0]), rows)

    def _probes_of(self, system: str, plan: Plan) -> Iterator[Step]:
        if isinstance(cell := self._counts[system][0], Cell):
            words = _WORDS_TIMED if self._metrics.keys() & set(TIMINGS) else _WORDS_CHECKED
            yield ConsistencyCheck(cell.cache, plan.setup_in(self._mode), cell, words, system)
        if "agreement" in self._metrics and (
            pairs := self._design.experiment.corpora[self._corpus].agreement
        ):
            fingerprint = [fingerprints.of_path(self._design.locate(pairs))]
            yield Agreement(plan.setup.cache, plan.setup, plan.weighting("keyboard"), pairs, fingerprint)
        if "size" in self._metrics:
            yield Size(plan.setup.cache, plan.setup)


def _by_word(steps: Sequence[Step], folds: Sequence[Sequence[str]]) -> dict[str, Array]:
    """The folds' counts end to end, with the lines numbered through."""
    parts = [step.result()[0] for step in steps]
    for part, before in zip(parts, np.cumsum([0, *map(len, folds[:-1])]), strict=True):
        part["line"] = part["line"].astype(int) + before
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _by_line(counts: dict[str, Array]) -> dict[str, Array]:
    names = [name for name in counts if name != "line" and not name.startswith(WITHOUT)]
    sums = {name: np.bincount(counts["line"], counts[name]) for name in names}
    return sums | {"words": np.bincount(counts["line"])}


def _examples(counts: dict[str, Array], lines: list[str]) -> Iterator[Example]:
    """For each scorer, the lines that it helped most, and then those that it hurt most."""
    for name in sorted(name for name in counts if name.startswith(WITHOUT)):
        saved = (counts[name] - counts["keys"]).astype(int)
        by_line = np.bincount(counts["line"], saved).astype(int)
        for gains in (by_line, -by_line):
            for line in np.argsort(-gains, kind="stable")[: min(_EXAMPLES, np.sum(gains > 0))]:
                words = zip(WORD.finditer(lines[line]), saved[counts["line"] == line].tolist(), strict=True)
                changes = [(word.start(), word.end(), keys) for word, keys in words if keys]
                yield Example(name.removeprefix(WITHOUT), int(by_line[line]), str(lines[line]), changes)
