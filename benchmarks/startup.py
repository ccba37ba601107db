"""From a new process to its first suggestion, beside a Python that only imports numpy.

python benchmarks/startup.py [MODEL]
"""

import statistics
import sys

from processes import measure, seconds_to_first_line

RUNS = 15


def main() -> None:
    model = sys.argv[1] if len(sys.argv) > 1 else "en"
    commands = {
        "import numpy": ["-c", "import numpy; print()"],
        "rerank.load and suggest": [
            "-c",
            f"import rerank; print(rerank.load({model!r}).suggest('I would like a '))",
        ],
        "rerank suggest": ["-m", "rerank", "suggest", "I would like a ", "--model", model],
    }
    lines = [[sys.executable, "-u", *command] for command in commands.values()]
    rounds = [list(map(seconds_to_first_line, lines)) for _ in range(RUNS)]
    medians = [
        (statistics.median(runs), measure(line)[1])
        for runs, line in zip(zip(*rounds, strict=True), lines, strict=True)
    ]
    print("| process | median seconds | times the first | peak MB |\n|---|---|---|---|")
    for name, (seconds, megabytes) in zip(commands, medians, strict=True):
        print(f"| {name} | {seconds:.3f} | {seconds / medians[0][0]:.1f} | {megabytes:.0f} |")


if __name__ == "__main__":
    main()
