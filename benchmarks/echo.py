"""How often the word just typed is among the next five suggestions.

python benchmarks/echo.py TEXT [--model M]
"""

import argparse

import rerank
from rerank.evaluation.typist import words_of


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("text")
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    predictor = rerank.load(arguments.model, strict=True)
    spaces = echoes = 0
    for line in rerank.show_progress(list(rerank.read_lines(arguments.text)), "Typing"):
        for before, word in words_of(line):
            if line.startswith(" ", len(before + word)):
                spaces += 1
                echoes += word.lower() in [
                    each.word.lower() for each in predictor.suggest(f"{before}{word} ")
                ]
    print(f"The word just typed is offered at {100 * echoes / spaces:.2f}% of {spaces:,} spaces.")


if __name__ == "__main__":
    main()
