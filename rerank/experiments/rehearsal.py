"""`--check`'s dry run: the local plugins are trained, saved, loaded and asked, on the first lines of each text."""

import dataclasses
import tempfile
from pathlib import Path

from msgspec.structs import replace

from rerank.errors import RerankError
from rerank.experiments.design.reading import Design
from rerank.experiments.design.schema import Corpus, Mode
from rerank.experiments.design.scorers import proposes
from rerank.experiments.design.systems import CheckedSystem
from rerank.experiments.design.texts import opening_lines
from rerank.experiments.running import Run
from rerank.text.language import language_for
from rerank.text.writer import PARTIAL
from rerank.training.recipe import Ngrams

_LINES_TRAINED, _LINES_TYPED, _WORDS_TYPED = 300, 20, 100


def rehearse(design: Design) -> None:
    """Raise what the local plugins would raise in the run, as far as a little text shows it."""
    for name, systems in design.systems.items():
        distinct: dict[str, tuple[str, CheckedSystem]] = {}
        for label, system in systems.items():
            if small := _doubtful_part(system, design):
                used = [small.manifest.component(each) for each in small.manifest.weights["keyboard"]]
                distinct.setdefault(repr([small.model, used, small.manifest.filters]), (label, small))
        for label, system in distinct.values():
            try:
                _run(design, name, label, system)
            except RerankError as error:
                raise RerankError(
                    f"{design.file}: {label!r}, tried on the first lines of {name}: {error}"
                ) from error


def _doubtful_part(system: CheckedSystem, design: Design) -> CheckedSystem | None:
    """The model's generators with the local plugins, and the untrained ones if no shipped model lends a parser.

    None if there are none, or if resources may take minutes to train.
    """
    manifest, registry = system.manifest, design.registry
    unaided = language_for(manifest.language).code not in registry.named("model")
    entries = {
        name: registry.entry(manifest.component(name).kind, "scorer", "generator")
        for name in manifest.weights["keyboard"]
    }
    local = [
        name
        for name, entry in entries.items()
        if entry.origin.endswith(".py") or (unaided and name in system.untrained and name != "ngram")
    ]
    filters = [name for name in manifest.filters if registry.entry(name, "filter").origin.endswith(".py")]
    if system.settings.resources or not (local or filters):
        return None
    generators = [name for name in system.unchanged if name in entries and proposes(entries[name])]
    weights = {mode: dict.fromkeys(["ngram", *generators, *local], 1.0) for mode in manifest.weights}
    ngram = None if system.model else Ngrams(order=2)
    settings = replace(system.settings, tune="none", baseline=None, ngram=ngram, words=None)
    return dataclasses.replace(system, settings=settings, manifest=replace(manifest, weights=weights))


def _run(design: Design, name: str, label: str, system: CheckedSystem) -> None:
    corpus = design.experiment.corpora[name]
    with tempfile.TemporaryDirectory(PARTIAL, "rerank-", ignore_cleanup_errors=True) as scratch:
        small = Corpus(corpus.language, test=str(Path(scratch, "test.txt")), encoding="utf-8", wrapped=False)
        for role, most in ("train", _LINES_TRAINED), ("test", _LINES_TYPED):
            if (key := "files" if corpus.files else role) in corpus.paths():
                lines = opening_lines(corpus, key, design.locate, most)[:most]
                Path(scratch, f"{role}.txt").write_text("\n".join(lines), "utf-8")
                setattr(small, role, str(Path(scratch, f"{role}.txt")))
        modes = [mode for mode in design.modes if mode != "vocabulary"] or ["keyboard"]
        brief = dataclasses.replace(
            design,
            experiment=replace(design.experiment, corpora={name: small}, resamples=100),
            modes={mode: Mode(words=_WORDS_TYPED) for mode in modes},
            metrics={mode: ["unknown"] for mode in modes},
            systems={name: {label: system}},
            baseline=label,
            tables={},
        )
        Run(brief, Path(scratch, "cache")).results(jobs=1)
