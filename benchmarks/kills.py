"""Kill a learning process at random moments, and count the acknowledged lessons that are lost.

python benchmarks/kills.py [--kills N] [--model M]
"""

import argparse
import itertools
import json
import random
import sqlite3
import subprocess
import sys
import tempfile
import threading
from contextlib import closing, suppress
from pathlib import Path

import rerank

AS_LETTERS = str.maketrans("0123456789", "abcdefghij")
"""A word with digits would wait for its third use."""


def learn_until_killed(profile: Path, model: str, run: int, seconds: float) -> list[str]:
    """The words whose `learn` was answered. The clock starts when the server is up."""
    command = [
        sys.executable,
        "-m",
        "rerank",
        "serve",
        "--stdio",
        "--profile",
        str(profile),
        "--model",
        model,
    ]
    acknowledged = []
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as server:
        assert server.stdin and server.stdout
        server.stdin.write(b'{"op": "info"}\n')
        server.stdout.readline()
        threading.Timer(seconds, server.kill).start()
        with suppress(BrokenPipeError):
            for number in itertools.count():
                word = f"run{run}x{number}".translate(AS_LETTERS)
                server.stdin.write(
                    json.dumps({"op": "learn", "text": f"I saw {word} today"}).encode() + b"\n"
                )
                if not (line := server.stdout.readline()).endswith(b"\n"):
                    break
                assert json.loads(line)["ok"]
                acknowledged.append(word)
    return acknowledged


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    chance = random.Random(0)
    with tempfile.TemporaryDirectory() as scratch:
        profile, acknowledged = Path(scratch, "me.db"), set()
        for run in rerank.show_progress(range(arguments.kills), "Killing"):
            acknowledged.update(learn_until_killed(profile, arguments.model, run, chance.uniform(0, 0.3)))
        counts = {
            word.key: word.uses for word in rerank.load(arguments.model, profile=profile).profile.words()
        }
        with closing(sqlite3.connect(profile)) as connection:
            (integrity,) = connection.execute("PRAGMA integrity_check").fetchone()
    lost, whole = acknowledged - counts.keys(), counts["today"] == len(counts) - 3
    print(
        f"{len(acknowledged):,} acknowledged, {len(lost)} lost; every lesson whole: {whole}; file: {integrity}"
    )
    sys.exit(bool(lost) or not whole or integrity != "ok")


if __name__ == "__main__":
    main()
