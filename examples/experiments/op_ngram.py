"""Op-Ngram's tables V and VI, for op-ngram.toml: KSR and NWP with 3 and with 5 suggestions."""

import tempfile
from pathlib import Path

import rerank
from rerank.evaluation.figures import evaluate
from rerank.evaluation.typist import words_of
from rerank.text.vocabulary import Vocabulary
from rerank.training.recipe import read_recipe
from rerank.training.trainer import train

SHOWN = (3, 5)
FALL_BACKS = {"without classes": {"ngram": 1}, "with classes": {"ngram": 1, "classes": 1}}


def shipped(locate, model: str, tests: list[dict]):
    yield from rows(model, rerank.find_model(model), None, tests, locate)


def with_and_without_classes(locate, recipe: str, tests: list[dict]):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "model")
        train(read_recipe(locate(recipe)), folder, locate, jobs=1)
        for name, scorers in FALL_BACKS.items():
            yield from rows(name, folder, scorers, tests, locate)


def rows(system: str, folder: Path, scorers: dict | None, tests: list[dict], locate):
    """Each of `tests` has a `file`, the paper's `ksr` and `nwp`, and perhaps a `step` between the lines typed."""
    predictor = rerank.load(folder, scorers=scorers, strict=True)
    known = set(Vocabulary.load(folder / "vocabulary.txt", predictor.language).keys)
    megabytes = sum(path.stat().st_size for path in folder.iterdir()) / 1e6
    for test in tests:
        lines = list(rerank.read_lines(locate(test["file"])))[:: test.get("step", 1)]
        unknown = [predictor.language.fold(word) not in known for line in lines for _, word in words_of(line)]
        row = {"test": Path(test["file"]).stem, "system": system, "MB": megabytes}
        row["unknown"] = 100 * sum(unknown) / len(unknown)
        for k in SHOWN:
            figures = evaluate(predictor, lines, k, keypad=False)
            row[f"KSR, {k}"], row[f"NWP, {k}"] = figures.ksr, figures.nwp
        yield row | {"paper's KSR": test["ksr"], "paper's NWP": test["nwp"]}
