"""How the time and memory of `rerank train` grow with the text.

    python benchmarks/training.py FOLDER [FLAGS OF rerank train]

Trains with the default settings on every tenth line of the folder's files, every third, and all of them.
"""

import itertools
import sys
import tempfile
from pathlib import Path

from processes import measure

from rerank.text.reader import read_files


def main() -> None:
    print("| share | million words | seconds | seconds a million words | peak MB |\n|---|---|---|---|---|")
    for step in (10, 3, 1):
        with tempfile.TemporaryDirectory() as scratch:
            text, words = Path(scratch, "text.txt"), 0
            with text.open("w", encoding="utf-8") as file:
                for line in itertools.islice(itertools.chain(*read_files(sys.argv[1])), 0, None, step):
                    words += len(line.split())
                    print(line, file=file)
            command = [
                sys.executable,
                "-m",
                "rerank",
                "train",
                str(text),
                "-o",
                f"{scratch}/model",
                *sys.argv[2:],
            ]
            seconds, megabytes = measure(command)
        millions = words / 1e6
        print(
            f"| 1/{step} | {millions:.1f} | {seconds:.0f} | {seconds / millions:.1f} | {megabytes:.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
