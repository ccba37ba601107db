"""What `rerank.load` adds to a process that has imported rerank. Linux only; run compileall first.

python benchmarks/loading.py MODEL...
"""

import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

import rerank

RUNS = 11
TYPED = "I would like a cup of tea. Please call me when you get back to the office on Monday."


def main() -> None:
    models = sys.argv[1:]
    rounds = [[in_new_process(model) for model in models] for _ in range(RUNS)]
    print(
        "| model | least CPU ms | CPU ms | wall ms | MB when loaded | peak MB after typing |\n"
        + "|---" * 6
        + "|"
    )
    for model, runs in zip(models, zip(*rounds, strict=True), strict=True):
        medians = (f"{statistics.median(column):.1f}" for column in zip(*runs, strict=True))
        print(f"| {model} | {min(runs)[0]:.1f} | {' | '.join(medians)} |")


def in_new_process(model: str) -> list[float]:
    return json.loads(subprocess.check_output([sys.executable, __file__, "--once", model]))


def load_once(model: str) -> list[float]:
    before, cpu, wall = megabytes("VmRSS"), time.process_time(), time.perf_counter()
    predictor = rerank.load(model)
    figures = [
        1000 * (time.process_time() - cpu),
        1000 * (time.perf_counter() - wall),
        megabytes("VmRSS") - before,
    ]
    for end in range(len(TYPED)):
        predictor.suggest(TYPED[:end])
    return [*figures, megabytes("VmHWM") - before]


def megabytes(field: str) -> float:
    status = Path("/proc/self/status").read_text()
    return int(status.partition(f"{field}:")[2].split()[0]) * 1024 / 1e6


if __name__ == "__main__":
    if sys.argv[1] == "--once":
        print(load_once(sys.argv[2]))
    else:
        main()
