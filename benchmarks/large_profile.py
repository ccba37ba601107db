"""What a profile of a million words costs, beside an empty one and beside no `history` at all.

    python benchmarks/large_profile.py TEXT_TO_TYPE TEXT_TO_LEARN... [--model M] [--keep FILE]

The predictors take turns at each line. In the second round each line is learned after it is typed, as in real
use, which empties the caches. Times are processor time, which other work on the machine disturbs less.
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

import rerank
from rerank.evaluation.typist import words_of
from rerank.model.folder import open_model

WORDS = 1_000_000
LINES = 300
LETTERS = 3


def fill(predictor: rerank.Predictor, texts: list[str]) -> None:
    lines, words = [], 0
    for line in (line for text in texts for line in rerank.read_lines(text)):
        lines.append(line)
        words += len(line.split())
        if words >= WORDS:
            predictor.learn("\n".join(lines))
            return
    raise SystemExit(f"The texts have only {words:,} words.")


def opening_seconds(model: str, profile: Path) -> float:
    started = time.process_time()
    rerank.load(model, profile=profile).suggest("I would like a ")
    return time.process_time() - started


def typing_milliseconds(
    predictors: dict[str, rerank.Predictor], lines: list[str], learn: bool
) -> dict[str, float]:
    seconds, calls = dict.fromkeys(predictors, 0.0), 0
    for line in lines:
        texts = [
            before + word[:typed] for before, word in words_of(line) for typed in range(len(word))[:LETTERS]
        ]
        calls += len(texts)
        for name, predictor in predictors.items():
            started = time.process_time()
            for text in texts:
                predictor.suggest(text)
            seconds[name] += time.process_time() - started
        if learn:
            predictors["large"].learn(line)
    return {name: 1000 * total / calls for name, total in seconds.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("typed")
    parser.add_argument("learned", nargs="+")
    parser.add_argument("--model", default="en")
    parser.add_argument("--keep", type=Path, help="The large profile's file, to be used again.")
    arguments = parser.parse_args()
    model, lines = arguments.model, list(rerank.read_lines(arguments.typed))
    weights = open_model(rerank.find_model(model)).weights["keyboard"]
    weights.pop("history", None)
    with tempfile.TemporaryDirectory() as scratch:
        files = {"empty": Path(scratch, "empty.db"), "large": arguments.keep or Path(scratch, "large.db")}
        if not files["large"].exists():
            fill(rerank.load(model, profile=files["large"]), arguments.learned)
        rounds = [[opening_seconds(model, file) for file in files.values()] for _ in range(7)]
        empty, large = map(statistics.median, zip(*rounds, strict=True))
        print(
            f"Opening and a first suggestion: {empty:.3f} s empty, {large:.3f} s large: {large - empty:+.3f} s"
        )
        predictors = {name: rerank.load(model, profile=file, strict=True) for name, file in files.items()}
        predictors["no history"] = rerank.load(model, scorers=weights)
        for learn, typed in ((False, lines[:LINES]), (True, lines[LINES : 2 * LINES])):
            times = typing_milliseconds(predictors, typed, learn)
            figures = ", ".join(f"{name} {value:.3f}" for name, value in times.items())
            print(
                f"Learning {learn}: ms a call: {figures}; large / empty {times['large'] / times['empty']:.2f}"
            )
        started = time.perf_counter()
        predictors["large"].forget("window")
        print(
            f"forget: {time.perf_counter() - started:.1f} s, of {files['large'].stat().st_size / 1e6:.0f} MB"
        )


if __name__ == "__main__":
    main()
