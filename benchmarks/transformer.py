"""What the transformer saves and costs: KSR, time in steps of llama.cpp, memory, and whether call order shows.

    python benchmarks/transformer.py TEXT [--model M] [--repeated N]

A step is one piece through the base model, with no adapter, by llama-cpp-python's own class. It runs in another
process, so its memory does not count, and takes turns with the typist. Times are the processor's. Not for Windows.
"""

import argparse
import functools
import multiprocessing
import random
import resource
import time

import numpy as np

import rerank
from rerank.evaluation.typist import Trace, Typist
from rerank_plugins.transformer.files import packaged_model

LINES_A_TURN = 10
CALLS_KEPT = 2000
TYPIST = Typist("keyboard", 5)


@functools.cache
def plain_model():
    from llama_cpp import Llama

    return Llama(str(packaged_model()), n_ctx=256, n_threads=1, n_threads_batch=1, verbose=False)


def seconds_a_step() -> float:
    model = plain_model()
    first, *pieces = model.tokenize(b"I would like a cup of tea")
    model.reset()
    model.eval([first])
    started = time.process_time()
    for piece in pieces:
        model.eval([piece])
    return (time.process_time() - started) / len(pieces)


class Recorded:
    """A predictor that keeps each call's time. It keeps only the first lists, which count as its memory."""

    def __init__(self, predictor: rerank.Predictor) -> None:
        self.language, self._predictor = predictor.language, predictor
        self.seconds, self.calls = [], []

    def suggest(self, text: str, k: int, **more: object) -> list[rerank.Suggestion]:
        started = time.process_time()
        found = self._predictor.suggest(text, k, **more)
        self.seconds.append(time.process_time() - started)
        if len(self.calls) < CALLS_KEPT:
            self.calls.append((text, found))
        return found


def compare_orders(predictor: rerank.Predictor, calls: list) -> None:
    """Ask again, out of order, so that each text is read in one batch and not word by word."""
    same = same_words = 0
    moves = []
    for text, typed in rerank.show_progress(calls, "Asking again"):
        before, after = (
            {each.word: each.score for each in found} for found in (typed, predictor.suggest(text))
        )
        same += list(before) == list(after)
        same_words += before.keys() == after.keys()
        moves += [abs(before[word] - after[word]) for word in before.keys() & after.keys()]
    print(
        f"Of {len(calls)} lists asked for again, {same} are the same, and {same_words} have the same words."
    )
    print(f"A score moves by {np.mean(moves):.3f} on average, and {max(moves):.3f} at most.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text")
    parser.add_argument("--model", default="en-large")
    parser.add_argument("--repeated", type=int, default=200)
    arguments = parser.parse_args()
    lines, trace, steps = list(rerank.read_lines(arguments.text)), Trace(), []
    with multiprocessing.get_context("spawn").Pool(1) as peer:
        recorded = Recorded(predictor := rerank.load(arguments.model, strict=True))
        for start in rerank.show_progress(range(0, len(lines), LINES_A_TURN), "Typing"):
            TYPIST.type(recorded, TYPIST.words(lines[start : start + LINES_A_TURN], predictor), trace)
            steps.append(peer.apply(seconds_a_step))
    counts, seconds = TYPIST.counts(trace), recorded.seconds
    print(f"KSR {100 * (1 - counts['keys'].sum() / counts['unaided'].sum()):.2f}, in {len(seconds):,} calls")
    print(
        f"A call: {np.mean(seconds) * 1e3:.1f} ms; 99th percentile {np.percentile(seconds, 99) * 1e3:.0f} ms"
    )
    steps_a_call = np.mean(seconds) / np.mean(steps)
    print(f"A step: {np.mean(steps) * 1e3:.1f} ms, so a call is {steps_a_call:.2f} steps")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6:.0f} MB")
    if arguments.repeated:
        repeated = min(arguments.repeated, len(recorded.calls))
        compare_orders(predictor, random.Random(0).sample(recorded.calls, repeated))


if __name__ == "__main__":
    main()
