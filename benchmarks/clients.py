"""Several clients at once against `rerank serve`, with every answer checked against the library's own.

    python benchmarks/clients.py TEXT [--clients N] [--seconds S] [--model M]

Now and then each client blocks a made-up word. That writes to the profile without changing any right answer.
"""

import argparse
import http.client
import json
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np

import rerank

QUESTIONS = 500
WRITE_EVERY = 50

Question = tuple[str, str, object]
"""An operation, a text and the right answer."""


def questions(predictor: rerank.Predictor, lines: list[str]) -> list[Question]:
    rng = random.Random(0)
    texts = [line[: rng.randrange(len(line))] for line in rng.choices(lines, k=QUESTIONS)]
    words = [("suggest", text, [[s.word, s.score] for s in predictor.suggest(text)]) for text in texts]
    return [*words, *(("next_letters", text, predictor.next_letters(text)) for text in texts[::5])]


def client(address: str, seed: int, asked: list[Question], seconds: float) -> tuple[list[float], int, int]:
    """Each request's time, and how many were errors and how many wrong."""
    connection, rng = http.client.HTTPConnection(address), random.Random(seed)
    times, errors, wrong = [], 0, 0
    end = time.monotonic() + seconds
    while (started := time.monotonic()) < end:
        operation, text, expected = rng.choice(asked)
        fields = {"text": text}
        if len(times) % WRITE_EVERY == 0:
            operation, fields, expected = "block", {"word": f"zq{seed}x{len(times)}"}, True
        connection.request(
            "POST", f"/v1/{operation}", json.dumps(fields), {"Content-Type": "application/json"}
        )
        response = connection.getresponse()
        (answer,) = json.load(response).values()
        times.append(time.monotonic() - started)
        if response.status != 200:
            errors += 1
        else:
            wrong += expected != (
                [[s["word"], s["score"]] for s in answer] if operation == "suggest" else answer
            )
    connection.close()
    return times, errors, wrong


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text")
    parser.add_argument("--clients", type=int, default=8)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    lines = list(filter(None, rerank.read_lines(arguments.text)))
    with tempfile.TemporaryDirectory() as scratch:
        profile = Path(scratch, "me.db")
        predictor = rerank.load(arguments.model, profile=profile)
        predictor.learn("\n".join(lines[::2]))
        asked = questions(predictor, lines)
        command = [
            "-m",
            "rerank",
            "serve",
            "--port",
            "0",
            "--profile",
            str(profile),
            "--model",
            arguments.model,
        ]
        with subprocess.Popen([sys.executable, *command], stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                address = urlsplit(server.stdout.readline()).netloc
                with ThreadPoolExecutor(arguments.clients) as threads:
                    seeds = range(arguments.clients)
                    runs = list(
                        threads.map(lambda seed: client(address, seed, asked, arguments.seconds), seeds)
                    )
            finally:
                server.terminate()
    times = [seconds for run in runs for seconds in run[0]]
    errors, wrong = (sum(run[column] for run in runs) for column in (1, 2))
    median, slow = 1000 * np.percentile(times, [50, 99])
    print(
        f"{len(times):,} requests, {errors} errors, {wrong} wrong; median {median:.0f} ms, p99 {slow:.0f} ms"
    )
    sys.exit(bool(errors or wrong))


if __name__ == "__main__":
    main()
