"""Reading an experiment file, and checking all that can be checked without doing any of the work."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rerank.contract.registry import Registry
from rerank.errors import RerankError, RerankWarning, unknown_name
from rerank.evaluation.agreement import read_pairs
from rerank.evaluation.metrics import METRICS
from rerank.evaluation.typist import ModeName
from rerank.experiments.design.baselines import with_refitted_baselines
from rerank.experiments.design.checking import at, check_options, converted, place_of
from rerank.experiments.design.local_code import Definition, LocalCode
from rerank.experiments.design.schema import Experiment, Mode
from rerank.experiments.design.systems import CheckedSystem, SystemChecker
from rerank.experiments.design.texts import check_corpus
from rerank.experiments.design.variants import Variant, swept_systems
from rerank.text.language import language_for
from rerank.text.toml_file import read_toml
from rerank.training.recipe import Locator
from rerank.training.tuning import require_searchable

_DEFAULT_MODES: list[ModeName] = ["keyboard", "keypad"]
_OPTIONS_OF_MODE = {
    "keyboard": ("k", "words"),
    "keypad": ("words",),
    "completions": ("k", "words", "bonus"),
    "vocabulary": ("words",),
}


@dataclass
class Design:
    file: Path
    experiment: Experiment
    modes: dict[ModeName, Mode]
    metrics: dict[ModeName, list[str]]
    systems: dict[str, dict[str, CheckedSystem]]
    """For each corpus, by name."""
    baseline: str
    tables: dict[str, tuple[Definition, dict[str, Any]]]
    locate: Locator
    local: LocalCode
    registry: Registry

    def require(self, corpus: str | None, system: str | None) -> str:
        """Refuses unknown names. Returns the corpus, which is the first unless named."""
        corpus = corpus or next(iter(self.systems))
        if corpus not in self.systems:
            raise unknown_name("corpus", corpus, self.systems)
        if system is not None and system not in self.systems[corpus]:
            raise unknown_name("system", system, self.systems[corpus])
        return corpus


def read_design(file: Path, data: Path | None = None) -> Design:
    content = read_toml(file)
    try:
        return _design(file, converted(content, Experiment), Locator(file.resolve().parent, data).absolute())
    except RerankError as error:
        raise RerankError(f"{file}: {error}") from error


def _design(file: Path, experiment: Experiment, locate: Locator) -> Design:
    modes, metrics = _modes_and_metrics(experiment)
    variants = list(swept_systems(experiment))
    with at("plugins"):
        checker = SystemChecker(locate, [locate(name).resolve() for name in experiment.plugins])
    systems = {}
    for name, corpus in experiment.corpora.items():
        with at("corpora", name, "language"):
            language_for(corpus.language)
        systems[name] = _systems(variants, checker, corpus.language)
        if corpus.agreement or "agreement" in experiment.metrics:
            with at("corpora", name, "agreement"):
                if not corpus.agreement:
                    raise RerankError("The metric needs pairs. Name a file of them, or a treebank.")
                read_pairs(locate(corpus.agreement), corpus.language, checker.registry)
        on_keypad = bool(modes.keys() & {"keypad", "completions"})
        check_corpus(name, corpus, systems[name], locate, checker.registry, on_keypad)
    names = next(iter(systems.values()))
    baselines = {("systems", each.written_as, "baseline"): each.system.baseline for each in variants}
    for place, baseline in [(("baseline",), experiment.baseline), *baselines.items()]:
        if baseline is not None and not all(baseline in each for each in systems.values()):
            with at(*place):
                raise unknown_name("system", baseline, names)
    tables = {name: _table(name, table, checker) for name, table in experiment.tables.items()}
    baseline = experiment.baseline or next(iter(names))
    for name, each in systems.items():
        systems[name] = _by_name(with_refitted_baselines(each, baseline, checker.registry))
    return Design(
        file, experiment, modes, metrics, systems, baseline, tables, locate, checker.local, checker.registry
    )


def _modes_and_metrics(experiment: Experiment) -> tuple[dict[ModeName, Mode], dict[ModeName, list[str]]]:
    given = experiment.modes or _DEFAULT_MODES
    modes = dict(given) if isinstance(given, dict) else {name: Mode() for name in given}
    for name, mode in modes.items():
        for option in mode.__struct_fields__:
            if getattr(mode, option) is not None and option not in _OPTIONS_OF_MODE[name]:
                with at("modes", name):
                    raise unknown_name(f"option of {name}", option, _OPTIONS_OF_MODE[name])
    if "perplexity" in experiment.metrics:
        modes.setdefault("vocabulary", Mode())
    with at("metrics"):
        for metric in experiment.metrics:
            homes = [mode for mode, known in METRICS.items() if metric in known]
            if not homes:
                raise unknown_name("metric", metric, set().union(*METRICS.values()))
            if not modes.keys() & homes:
                raise RerankError(
                    f"{metric!r} is measured in the mode {' or '.join(homes)}. Add it to modes."
                )
        metrics = {
            mode: [name for name in METRICS[mode] if name in experiment.metrics or not experiment.metrics]
            for mode in modes
        }
        for name, wanted in metrics.items():
            if not wanted and experiment.modes:
                raise RerankError(
                    f"None is measured in the mode {name}. Add one of {', '.join(METRICS[name])}."
                )
    return {name: mode for name, mode in modes.items() if metrics[name]}, metrics


def _systems(variants: list[Variant], checker: SystemChecker, language: str) -> dict[str, CheckedSystem]:
    systems: dict[str, CheckedSystem] = {}
    for variant in variants:
        whole = checker.check(variant, language)
        _check_fitting(variant, whole, checker.registry)
        family, scorers = {variant.name: whole}, whole.manifest.weights["keyboard"]
        if variant.system.ablate and len(scorers) > 1:
            family |= {
                f"{variant.name} without {name}": whole.without(name, variant.name) for name in scorers
            }
        with at("systems", variant.written_as):
            systems = _by_name([*systems.items(), *family.items()])
    return systems


def _by_name(named: Iterable[tuple[str, CheckedSystem]]) -> dict[str, CheckedSystem]:
    systems = {}
    for name, system in named:
        if name in systems:
            raise RerankError(f"Two systems come to be named {name!r}. Rename or remove one.")
        systems[name] = system
    return systems


def _check_fitting(variant: Variant, system: CheckedSystem, registry: Registry) -> None:
    fitted = system.fitted(registry)
    if variant.system.tune == "grid" and fitted:
        with at("systems", variant.written_as, "tune"):
            require_searchable(len(fitted), variant.system.grid_steps)
    for name in fitted:
        if variant.point.keys() & {name, f"{name}.weight"}:
            warnings.warn(
                f"{place_of('systems', variant.written_as)} sweeps the weight of {name!r} and then fits it, "
                'so the points may come out alike. Set tune = "none".',
                RerankWarning,
                stacklevel=2,
            )


def _table(name: str, table: dict[str, Any], checker: SystemChecker) -> tuple[Definition, dict[str, Any]]:
    options = dict(table)
    named = converted(options.pop("function", ""), str, "tables", name, "function")
    with at("tables", name, "function"):
        definition = checker.definition(named)
        function = definition.load()
    check_options(function, options, ("tables", name), ("function",))
    return definition, options
