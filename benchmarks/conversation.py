"""What the earlier turns are worth: the replies of some dialogues, typed with them and without.

python benchmarks/conversation.py DIALOGUES [--model M]
"""

import argparse

import rerank
from rerank.evaluation.dialogues import turn, turns_in
from rerank.evaluation.paired import gain_of, typed
from rerank.evaluation.typist import Typist


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dialogues", help="A turn a line, with a blank line after each dialogue.")
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    replies = [line for line in turns_in(rerank.read_lines(arguments.dialogues)) if line.conversation]
    predictor, typist = rerank.load(arguments.model, strict=True), Typist("keyboard", 5)
    within, alone = (
        typed(predictor, typist, lines) for lines in (replies, [turn(line, ()) for line in replies])
    )
    gain = gain_of(within, alone, replies)
    print(
        f"{gain.lines:,} replies, {gain.words:,} words: KSR {gain.base_ksr:.2f} alone, {gain.ksr:.2f} within"
    )
    print(f"The conversation adds {gain.difference:.2f} (95% interval {gain.low:.2f} to {gain.high:.2f})")


if __name__ == "__main__":
    main()
