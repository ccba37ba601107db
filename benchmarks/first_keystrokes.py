"""The slowest of a new process's first 200 keystrokes, beside the 99th percentile of the next 2,000.

    python benchmarks/first_keystrokes.py TEXT [--model M] [--profile FILE]

Times are of the processor, so that other programs do not count. Each figure is the median of five processes.
"""

import argparse
import itertools
import multiprocessing
import time
from collections.abc import Iterator

import numpy as np

import rerank
from rerank.evaluation.typist import words_of

FIRST, LATER, RUNS = 200, 2000, 5
CALLS = ("suggest", "suggest and next_letters", "12 keys")


def keystrokes(file: str) -> Iterator[tuple[str, str]]:
    for line in rerank.read_lines(file):
        for before, word in words_of(line):
            yield from ((before, word[:length]) for length in range(len(word) + 1))


def measure(arguments: argparse.Namespace, call: str, lazy: bool) -> list[float]:
    """Milliseconds from the process's start to its first list, for the slowest early key, and for later ones."""
    predictor = rerank.load(arguments.model, profile=arguments.profile, lazy=lazy)
    ready, times = time.process_time(), []
    for before, typed in list(itertools.islice(keystrokes(arguments.text), FIRST + LATER)):
        keys = predictor.layout.keys_for(typed.lower()) if call == "12 keys" else None
        text = before if keys is not None else before + typed
        started = time.process_time()
        predictor.suggest(text, keys=keys)
        if "next_letters" in call:
            predictor.next_letters(text)
        times.append(time.process_time() - started)
    return [1000 * each for each in (ready + times[0], max(times[:FIRST]), np.percentile(times[FIRST:], 99))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text")
    parser.add_argument("--model", default="en")
    parser.add_argument("--profile")
    arguments = parser.parse_args()
    print("| each keystroke | `lazy` | to the first list, ms | slowest early, ms | later 99th, ms | ratio |")
    print("|---|---|---|---|---|---|")
    cases = [*((call, False) for call in CALLS), (CALLS[0], True)]
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        rounds = [[pool.apply(measure, (arguments, *case)) for case in cases] for _ in range(RUNS)]
    for (call, lazy), (start, early, later) in zip(cases, np.median(rounds, axis=0), strict=True):
        print(f"| {call} | {lazy} | {start:.0f} | {early:.1f} | {later:.1f} | {early / later:.1f} |")


if __name__ == "__main__":
    main()
