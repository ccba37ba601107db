"""KSR against the size of the vocabulary and n-gram files. Each recipe is counted once, and pruned many times.

python benchmarks/sizes.py DATA PLOT.svg
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import matplotlib
import msgspec
from matplotlib.figure import Figure

import rerank
from rerank.evaluation.figures import evaluate
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE, seal
from rerank.model.manifest import Manifest
from rerank.training.ngrams.unpruned import UnprunedEstimate
from rerank.training.preparation import prepare
from rerank.training.recipe import Locator, read_recipe
from rerank.training.trainer import count_ngrams

ROOT = Path(__file__).parents[1]
RECIPES = {
    "en-compact's recipe": ROOT / "models/rerank_models/en-compact/recipe.toml",
    "the compact recipe": ROOT / "examples/recipes/en.toml",
}
TEST = "aac-dev"
NGRAMS = (15_000, 50_000, 150_000, 450_000, 1_350_000)
"""Beside the 1-grams."""
TICKS = (0.2, 0.5, 1, 2.3, 5)


class Point(NamedTuple):
    ngrams: int
    mapped_megabytes: float
    compressed_megabytes: float
    ksr: float


def main() -> None:
    data, plot = map(Path, sys.argv[1:])
    lines = list(rerank.read_lines(data / f"eval/en/{TEST}.txt"))
    curves = {name: list(curve(counted(recipe, data), lines)) for name, recipe in RECIPES.items()}
    print("| recipe | n-grams | MB, mapped | MB, compressed | KSR |\n|---|---|---|---|---|")
    for name, points in curves.items():
        for ngrams, *figures in points:
            print(f"| {name} | {ngrams:,} | {' | '.join(f'{figure:.2f}' for figure in figures)} |")
    draw(curves, plot)


def counted(path: Path, data: Path) -> UnprunedEstimate:
    recipe = read_recipe(path)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        return count_ngrams(recipe, prepare(recipe, Locator(path.parent, data), folder, folder, jobs=1))


def curve(unpruned: UnprunedEstimate, lines: list[str]) -> Iterator[Point]:
    """It ends where the recipe's own limits stop the model from growing."""
    weights = {"ngram": 1.0}
    manifest = Manifest(language="en", weights={"keyboard": weights, "keypad": weights})
    words, thresholds = unpruned.vocabulary.as_bytes(compressed=True), unpruned.thresholds()
    for count in sorted({min(count, len(thresholds) - 1) for count in NGRAMS}):
        with tempfile.TemporaryDirectory() as scratch:
            folder, megabytes = Path(scratch), []
            for compress in ([], ["table"]):
                unpruned.settings = msgspec.structs.replace(unpruned.settings, compress=compress)
                table = unpruned.table(thresholds[count])
                megabytes.append((len(words) + (folder / NGRAM_FILE).write_bytes(table.as_bytes())) / 1e6)
            unpruned.vocabulary.save(folder / VOCABULARY_FILE)
            seal(folder, manifest)
            yield Point(sum(table.entry_counts), *megabytes, savings(rerank.load(folder), lines))


def savings(predictor: rerank.Predictor, lines: list[str]) -> float:
    return evaluate(predictor, lines, keypad=False).ksr


def draw(curves: dict[str, list[Point]], path: Path) -> None:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "rerank", "font.size": 9}):
        figure = Figure((6.5, 4), layout="constrained")
        panel = figure.subplots()
        for (name, points), style in zip(curves.items(), ("C0o", "C1s"), strict=True):
            _, mapped, compressed, ksr = zip(*points, strict=True)
            panel.plot(compressed, ksr, f"{style}-", label=f"{name}, table compressed")
            panel.plot(mapped, ksr, f"{style}--", markerfacecolor="white", label=f"{name}, table mapped")
        panel.set(xscale="log", xlabel="megabytes", ylabel=f"KSR on {TEST} (%), 5 suggestions")
        panel.set_xticks(TICKS, map(str, TICKS))
        panel.minorticks_off()
        panel.grid(color="#eeeeee")
        figure.legend(loc="outside lower center", ncols=2, frameon=False)
        figure.savefig(path, metadata={"Date": None})


if __name__ == "__main__":
    main()
