"""Keystroke savings when each line is learned after it is typed, beside the same model without `history`.

python benchmarks/learning.py TEXT [--lines N] [--skip N] [--model M]
"""

import argparse
import itertools
import tempfile
from pathlib import Path

import rerank
from rerank.evaluation.figures import evaluate
from rerank.model.folder import open_model


def savings(predictor: rerank.Predictor, lines: list[str], learn: bool) -> float:
    return evaluate(predictor, lines, learn=learn, keypad=False).ksr


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text")
    parser.add_argument("--lines", type=int)
    parser.add_argument("--skip", type=int, default=0)
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    lines = list(itertools.islice(rerank.read_lines(arguments.text), arguments.skip, None))[: arguments.lines]
    weights = open_model(rerank.find_model(arguments.model)).weights["keyboard"]
    weights.pop("history", None)
    static = savings(rerank.load(arguments.model, scorers=weights, strict=True), lines, learn=False)
    with tempfile.TemporaryDirectory() as scratch:
        learning = savings(
            rerank.load(arguments.model, profile=Path(scratch, "me.db"), strict=True), lines, True
        )
    print(f"{len(lines):,} lines. KSR {static:.2f} static, {learning:.2f} learning: {learning - static:+.2f}")


if __name__ == "__main__":
    main()
