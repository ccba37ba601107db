"""The processor time and the memory that one `learn` takes, for 1 MB and for 10 MB of text.

python benchmarks/long_texts.py TEXT... [--model M]
"""

import argparse
import resource
import tempfile
import time
from pathlib import Path

import rerank

MEGABYTE = 1_000_000


def first_characters(files: list[str], length: int) -> str:
    lines, total = [], 0
    for line in (line for file in files for line in rerank.read_lines(file)):
        lines.append(line)
        total += len(line) + 1
        if total >= length:
            return "\n".join(lines)
    raise SystemExit(f"The texts have only {total:,} characters.")


def learning_seconds(text: str, model: str) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        predictor = rerank.load(model, profile=Path(scratch, "me.db"), scorers={"ngram": 1.0})
        started = time.process_time()
        predictor.learn(text)
        predictor.profile.close()
        return time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+")
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    texts = {
        "text": first_characters(arguments.texts, 10 * MEGABYTE),
        "combining marks": "a" + "\u0301\u0323" * (10 * MEGABYTE // 4),
    }
    for name, text in texts.items():
        short, long = (learning_seconds(text[: len(text) // part], arguments.model) for part in (10, 1))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
        print(f"{name}: 1 MB {short:.2f} s, 10 MB {long:.2f} s: {long / short:.1f} times; peak {peak:.0f} MB")


if __name__ == "__main__":
    main()
