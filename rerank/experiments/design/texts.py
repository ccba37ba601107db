"""Checking a corpus against its systems, from the opening lines of its files."""

import itertools
import warnings
from collections.abc import Mapping

from rerank.contract.registry import Registry
from rerank.errors import RerankError, RerankWarning
from rerank.evaluation.cautions import Keypad, check_apart, check_layout, check_script
from rerank.experiments.design.checking import at, place_of
from rerank.experiments.design.schema import Corpus
from rerank.experiments.design.systems import CheckedSystem
from rerank.model.folder import VOCABULARY_FILE
from rerank.pipeline.intake import methods_of
from rerank.pipeline.models import resolve_model
from rerank.text.documents import read_texts
from rerank.text.language import language_for
from rerank.text.layout import open_layout
from rerank.text.tokens import WORD, Tokeniser
from rerank.text.vocabulary import Vocabulary
from rerank.training.recipe import Locator

_LINES_READ = 100


def opening_lines(corpus: Corpus, key: str, locate: Locator, most: int) -> list[str]:
    """Up to `most` lines with words, from the start of each of a key's files. Warnings are left to the run."""
    tokeniser = Tokeniser(language_for(corpus.language))
    lines: list[str] = []
    with warnings.catch_warnings(action="ignore", category=RerankWarning):
        for path in map(locate, corpus.paths()[key]):
            if not (path.is_file() or path.is_dir()):
                raise RerankError(f"{path} is not a file, and an experiment reads it twice. Save it to one.")
            read = read_texts(path, corpus.encoding, corpus.language, tokeniser, corpus.wrapped)
            lines += itertools.islice(filter(WORD.search, read), most)
    return lines


def check_corpus(
    name: str,
    corpus: Corpus,
    systems: Mapping[str, CheckedSystem],
    locate: Locator,
    registry: Registry,
    keypad: bool,
) -> None:
    """Refuse a corpus that its systems cannot run on, and warn of one that would give misleading figures."""
    samples = {}
    for key in corpus.paths():
        with at("corpora", name, key):
            samples[key] = opening_lines(corpus, key, locate, _LINES_READ)
            if not samples[key]:
                raise RerankError("There are no lines with words. Give it some text.")
            if key == "files" and len(samples[key]) < max(corpus.folds or 0, 2 + corpus.has_dev()):
                raise RerankError("There are too few lines to split. Give it more text.")
    with at("corpora", name):
        for label, system in systems.items():
            _require_parts(corpus, label, system, registry)
    check_apart({key: list(map(locate, paths)) for key, paths in corpus.paths().items()})
    language, tested = language_for(corpus.language), samples.get("test") or samples["files"]
    in_script = True
    for model in dict.fromkeys(system.model for system in systems.values()):
        if model:
            vocabulary = Vocabulary.load(resolve_model(model, registry).path(VOCABULARY_FILE), language)
        else:
            vocabulary = Vocabulary.of(WORD.findall("\n".join(samples.get("train", tested))), language)
        for key, lines in samples.items():
            in_script &= check_script(place_of("corpora", name, key), lines, vocabulary)
    layouts = {str(system.manifest.layout): system.manifest.layout for system in systems.values()}
    for layout in layouts.values() if keypad and in_script else ():
        check_layout(tested, Keypad(language, open_layout(layout or language.layout, language)))


def _require_parts(corpus: Corpus, label: str, system: CheckedSystem, registry: Registry) -> None:
    if not (corpus.files or corpus.train):
        if not system.model:
            raise RerankError(f"{label!r} has no text to train on. Give train, or give it a model.")
        for name in system.untrained:
            methods = methods_of(
                registry.entry(system.manifest.component(name).kind, "scorer", "generator").factory
            )
            if methods.train and methods.load and not methods.file_optional:
                raise RerankError(
                    f"{label!r} has no text to train {name!r} on, and its model lacks it. Give train."
                )
    if not (corpus.has_dev() or system.settings.tune == "none"):
        remedy = "Raise hold_out" if corpus.files else "Give dev"
        raise RerankError(f'{label!r} has no text to tune on. {remedy}, or set tune = "none".')
