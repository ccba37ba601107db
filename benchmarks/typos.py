"""What `spelling` does to `suggest`: for mistyped words, and for clean text. Times are processor times.

python benchmarks/typos.py TEXT [--model M]
"""

import argparse
import random
import time

import numpy as np
from mistyping import mistyped

import rerank
from rerank.evaluation.typist import words_of
from rerank.model.folder import open_model

RATE = 0.05
SHORTEST = 4


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("text")
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    weights = open_model(rerank.find_model(arguments.model)).weights["keyboard"]
    others = {name: weight for name, weight in weights.items() if name != "spelling"}
    predictors = {
        "with spelling": rerank.load(arguments.model, strict=True),
        "without": rerank.load(arguments.model, scorers=others, strict=True),
    }
    words = [pair for line in rerank.read_lines(arguments.text) for pair in words_of(line)]
    type_cleanly(predictors, words)
    print(
        "\n| wrong keys | mistyped words | system | offered, % | offered after the slip, % |\n"
        + "|---" * 5
        + "|"
    )
    for nearby in (True, False):
        rng = random.Random(0)
        typed = [(before, word, mistyped(word, RATE, rng, nearby)) for before, word in words]
        slips = [case for case in typed if len(case[1]) >= SHORTEST and case[1] != case[2]]
        for name, predictor in predictors.items():
            found = 100 * np.mean(
                [rescued(predictor, *case) for case in rerank.show_progress(slips, name)], axis=0
            )
            print(
                f"| {'nearby' if nearby else 'any'} | {len(slips):,} | {name} | {found[0]:.1f} | {found[1]:.1f} |"
            )


def offers(predictor: rerank.Predictor, text: str, word: str) -> bool:
    fold = predictor.language.fold
    return any(fold(suggestion.word) == fold(word) for suggestion in predictor.suggest(text))


def rescued(predictor: rerank.Predictor, before: str, word: str, typed: str) -> tuple[bool, bool]:
    """Whether the word is offered at any letter, and whether it is once the typing has gone wrong."""
    right = next((end for end in range(len(typed)) if not word.startswith(typed[:end])), len(typed))
    late = any(offers(predictor, before + typed[:end], word) for end in range(len(typed), right - 1, -1))
    return late or any(offers(predictor, before + typed[:end], word) for end in range(right)), late


def type_cleanly(predictors: dict[str, rerank.Predictor], words: list[tuple[str, str]]) -> None:
    """The systems take each word in turn, so that they share the machine's moods."""
    keys, seconds = dict.fromkeys(predictors, 0), {name: [] for name in predictors}
    for before, word in rerank.show_progress(words, "Typing"):
        for name, predictor in predictors.items():
            keys[name] += 1
            for end in range(len(word)):
                started = time.process_time()
                offered = offers(predictor, before + word[:end], word)
                seconds[name].append(time.process_time() - started)
                if offered:
                    break
                keys[name] += 1
    unaided = sum(len(word) + 1 for _, word in words)
    print("| system | KSR | mean, ms | 99th percentile, ms |\n|---|---|---|---|")
    for name, times in seconds.items():
        mean, slow = 1000 * np.mean(times), 1000 * np.percentile(times, 99)
        print(f"| {name} | {100 * (1 - keys[name] / unaided):.2f} | {mean:.3f} | {slow:.2f} |", flush=True)


if __name__ == "__main__":
    main()
