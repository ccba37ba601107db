"""KSR against the size of the vocabulary and n-gram files. Each recipe is counted once, and pruned to each size.

python benchmarks/sizes.py DATA PLOT.svg
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

import rerank
from rerank.evaluation.typists import KeyboardCounts, type_on_keyboard
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE, seal
from rerank.model.manifest import Manifest
from rerank.training.preparation import prepare
from rerank.training.recipe import Locator, read_recipe
from rerank.training.trainer import count_ngrams

ROOT = Path(__file__).parents[1]
RECIPES = {
    "en-compact's recipe": ROOT / "models/rerank_models/en-compact/recipe.toml",
    "the compact recipe (Op-Ngram)": ROOT / "examples/recipes/en.toml",
}
TESTS = ("aac-dev", "enron-mobile")
MEGABYTES = (0.6, 0.8, 1.2, 2.24, 4.5, 9)

Point = tuple[float, ...]
"""Megabytes, and the KSR on each test."""


def main() -> None:
    data, plot = map(Path, sys.argv[1:])
    tests = [list(rerank.read_lines(data / f"eval/en/{name}.txt")) for name in TESTS]
    curves = {name: list(curve(recipe, data, tests)) for name, recipe in RECIPES.items()}
    print(f"| recipe | MB | {' | '.join(TESTS)} |\n|---|---|---|---|")
    for name, points in curves.items():
        for point in points:
            print(f"| {name} | {' | '.join(f'{figure:.2f}' for figure in point)} |")
    draw(curves, plot)


def curve(path: Path, data: Path, tests: list[list[str]]) -> Iterator[Point]:
    """It ends where the recipe's own limits stop the model from growing."""
    recipe, weights = read_recipe(path), {"ngram": 1.0}
    manifest = Manifest(
        language="en", weights={"keyboard": weights, "keypad": weights}, filters=recipe.filters
    )
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as model:
        folder = Path(model)
        draft = count_ngrams(recipe, prepare(recipe, Locator(path.parent, data), Path(scratch), folder, 1))
        words = len(draft.vocabulary.as_bytes(compressed=True))
        draft.vocabulary.save(folder / VOCABULARY_FILE, compressed=True)
        for megabytes in MEGABYTES:
            (folder / NGRAM_FILE).unlink(missing_ok=True)
            draft.table_within(int(megabytes * 1e6) - words).save(folder / NGRAM_FILE)
            seal(folder, manifest)
            taken = sum(record.size for record in manifest.files.values()) / 1e6
            yield taken, *(savings(rerank.load(folder), lines) for lines in tests)
            if taken < 0.95 * megabytes:
                return


def savings(predictor: rerank.Predictor, lines: list[str]) -> float:
    counts = sum((type_on_keyboard(predictor, line, 5, []) for line in lines), KeyboardCounts())
    return 100 * (1 - counts.keys / counts.keys_unaided)


def draw(curves: dict[str, list[Point]], path: Path) -> None:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "rerank", "font.size": 9}):
        figure = Figure((8, 3.2), layout="constrained")
        for column, (panel, test) in enumerate(zip(figure.subplots(1, len(TESTS)), TESTS, strict=True), 1):
            for (name, points), style in zip(curves.items(), ("o-", "s--"), strict=True):
                panel.plot(
                    *zip(*((point[0], point[column]) for point in points), strict=True), style, label=name
                )
            panel.axvline(2.3, color="#999999", linewidth=0.8)
            panel.set(title=test, xscale="log", xlabel="megabytes", ylabel="KSR (%), 5 suggestions")
            panel.set_xticks([0.6, 1.2, 2.3, 4.5, 9], ["0.6", "1.2", "2.3", "4.5", "9"])
            panel.minorticks_off()
            panel.grid(color="#eeeeee")
        panel.legend(loc="lower right")
        figure.savefig(path, metadata={"Date": None})


if __name__ == "__main__":
    main()
