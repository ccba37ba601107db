"""A run of an experiment, from its design to its results."""

import platform
import shlex
import warnings
from collections import Counter
from importlib.metadata import version
from pathlib import Path

import msgspec

from rerank.errors import RerankWarning
from rerank.evaluation.metrics import RULES
from rerank.evaluation.typist import DEFAULT_K
from rerank.experiments.comparing import PairedComparison
from rerank.experiments.design.reading import Design
from rerank.experiments.planning import DEFAULT_BONUS, Plan, Planner
from rerank.experiments.results import Results, Signature
from rerank.experiments.steps import fingerprints
from rerank.experiments.steps.cache import Step, StepCache, complete
from rerank.experiments.steps.splits import ROLES, Split
from rerank.model.folder import MANIFEST_FILE
from rerank.model.manifest import InputMode


class Run:
    def __init__(self, design: Design, cache: Path) -> None:
        self.done: Counter[str] = Counter()
        """How many steps of each kind were not in the cache."""
        self._design = design
        self._cache = StepCache.opened(cache, design.locate, design.local)
        self._plans: dict[str, dict[str, list[Plan]]] = {}

    def results(self, jobs: int | None = None) -> Results:
        design, planner = self._design, Planner(self._design, self._cache)
        splits = {name: self._split(name) for name in design.systems}
        # Later steps go by the content of each part, so a new test text retrains nothing.
        self.done += complete(splits.values(), jobs)
        for corpus, systems in design.systems.items():
            folds = splits[corpus].folds()
            self._plans[corpus] = {
                name: [Plan(planner, system, texts) for texts in folds] for name, system in systems.items()
            }
        comparisons = [
            PairedComparison(design, corpus, mode, plans)
            for corpus, plans in self._plans.items()
            for mode in design.modes
        ]
        tables = planner.tables()
        steps = [*(step for comparison in comparisons for step in comparison.steps()), *tables.values()]
        self.done += complete(steps, jobs)
        return Results(
            design.experiment.title or design.file.stem,
            self._signature(list(splits.values()), steps),
            {name: _sizes(split) for name, split in splits.items()},
            [comparison.comparison() for comparison in comparisons],
            {name: list(map(dict, table.result()[1]["rows"])) for name, table in tables.items()},
        )

    def save(self, corpus: str, system: str, destination: Path) -> None:
        """Write a system of the `results` as a model, fitted for both input modes. With folds, the first fold's."""
        plan = self._plans[corpus][system][0]
        modes: tuple[InputMode, ...] = ("keyboard", "keypad")
        weightings = {mode: plan.weighting(mode) for mode in modes}
        complete((each.fitting for each in weightings.values() if each.fitting), jobs=1)
        plan.setup.save(destination, {mode: each.weights() for mode, each in weightings.items()})
        if files := dict.fromkeys(plan.setup.local_files(self._design.registry).values()):
            flags = shlex.join(part for file in files for part in ("--plugin", _nearby(file)))
            warnings.warn(f"A model holds no code. Load this one with {flags}", RerankWarning, stacklevel=2)

    def _split(self, name: str) -> Split:
        experiment = self._design.experiment
        corpus = experiment.corpora[name]
        paths = [path for group in corpus.paths().values() for path in group]
        hashes = {path: fingerprints.of_path(self._design.locate(path)) for path in paths}
        return Split(self._cache, corpus, hashes, experiment.seed, name)

    def _signature(self, splits: list[Split], steps: list[Step]) -> Signature:
        design = self._design
        data = {path: sha256 for split in splits for path, sha256 in split.hashes.items()}
        for systems in design.systems.values():
            models = [system.model for system in systems.values() if system.model]
            data |= {f"model {each.name}": fingerprints.of_path(each / MANIFEST_FILE) for each in models}
        rules = {name: RULES[name] for name in ("words", *design.modes, "statistics")}
        for name, mode in design.modes.items():
            if name in ("keyboard", "completions"):
                rules[name] += f" k = {mode.k or DEFAULT_K[name]}."
            if name == "completions":
                rules[name] += f" Exact-length bonus {DEFAULT_BONUS if mode.bonus is None else mode.bonus:g}."
        versions = {name: version(name) for name in ("rerank-typing", "numpy", "scipy")}
        signature = Signature(
            id="",
            versions=versions | {"python": platform.python_version()},
            code=self._cache.core,
            experiment=fingerprints.of_text(repr(msgspec.to_builtins(design.experiment))),
            data=data,
            seed=design.experiment.seed,
            resamples=design.experiment.resamples,
            rules=rules,
        )
        signature.id = fingerprints.of_text(repr([signature, *(step.key for step in steps)]))[:12]
        return signature


def _nearby(file: Path) -> str:
    return str(file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file)


def _sizes(split: Split) -> dict[str, dict[str, int]]:
    folds = split.result()[1]["folds"]
    return {
        role: {name: sum(fold[role][name] for fold in folds) for name in folds[0][role] if name != "sha256"}
        for role in ROLES
        if role in folds[0]
    }
