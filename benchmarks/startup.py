"""From a new process to its first suggestion, beside a Python that only imports numpy.

python benchmarks/startup.py [MODEL]
"""

import statistics
import sys

from processes import measure

RUNS = 15


def main() -> None:
    model = sys.argv[1] if len(sys.argv) > 1 else "en"
    commands = {
        "import numpy": ["-c", "import numpy"],
        "rerank.load and suggest": [
            "-c",
            f"import rerank; print(rerank.load({model!r}).suggest('I would like a '))",
        ],
        "rerank suggest": ["-m", "rerank", "suggest", "I would like a ", "--model", model],
    }
    rounds = [[measure([sys.executable, *command]) for command in commands.values()] for _ in range(RUNS)]
    medians = [
        [statistics.median(column) for column in zip(*runs, strict=True)]
        for runs in zip(*rounds, strict=True)
    ]
    print("| process | median seconds | times the first | peak MB |\n|---|---|---|---|")
    for name, (seconds, megabytes) in zip(commands, medians, strict=True):
        print(f"| {name} | {seconds:.3f} | {seconds / medians[0][0]:.1f} | {megabytes:.0f} |")


if __name__ == "__main__":
    main()
