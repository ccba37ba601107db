"""The README's table: keystroke savings and latency beside Presage and Onboard, in one run.

    python benchmarks/keystrokes.py DATA SCRATCH [--model M]

SCRATCH keeps the peers' trained models and their savings, which take most of the time and never change.
Every predictor is timed on the same keystrokes: those that rerank's typist makes. They take
turns at batches of keystrokes, so a change in the machine's load falls on all of them.
"""

import argparse
import functools
import json
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from peers import Onboard, Presage, Timed

import rerank
from rerank.evaluation.typist import words_of

K = 5
PRESAGE = "Presage, as shipped"
BATCH = 200
TEXT = "eval/en/aac-dev.txt"
CONVERSATION = ("aac-*", "chat-*", "commonvoice*", "fiction-pd-speech*", "mixed-masc*", "turk-*")
"""Neither peer can weight its sources, so they get the ones that are most like messages."""

System = Callable[[str], Timed]


def ours(predictor: rerank.Predictor, text: str) -> Timed:
    started = time.perf_counter()
    suggestions = predictor.suggest(text, K)
    seconds = time.perf_counter() - started
    return [suggestion.word for suggestion in suggestions], seconds


def type_text(name: str, system: System, lines: list[str]) -> tuple[float, list[str]]:
    """The system's KSR, and the text before the cursor at each call."""
    asked, keys, unaided = [], 0, 0
    for line in rerank.show_progress(lines, f"Typing with {name}"):
        for before, word in words_of(line):
            unaided += len(word) + 1
            keys += 1
            for length in range(len(word)):
                asked.append(before + word[:length])
                if word.lower() in map(str.lower, system(asked[-1])[0]):
                    break
                keys += 1
    return 100 * (1 - keys / unaided), asked


def seconds_at_sixtieth_word(predictor: rerank.Predictor, lines: list[str]) -> list[float]:
    """The text is typed as sentences of 60 words. These are the times of the keys of each one's last word."""
    words = [word for line in lines for _, word in words_of(line)]
    seconds = []
    for end in range(60, len(words), 60):
        for typed in range(end - 60, end):
            before = " ".join([*words[end - 60 : typed], ""])
            lengths = range(len(words[typed]) if typed == end - 1 else 1)
            times = [ours(predictor, before + words[typed][:length])[1] for length in lengths]
        seconds += times
    return seconds


def systems_for(model: str, peers: dict[str, System]) -> dict[str, System]:
    """Our predictors are new, so nothing that they are asked has been cached."""
    return {
        "rerank": functools.partial(ours, rerank.load(model, strict=True)),
        "rerank, n-gram alone": functools.partial(
            ours, rerank.load(model, scorers={"ngram": 1}, strict=True)
        ),
        **peers,
    }


def peers_for(data: Path, scratch: Path) -> dict[str, System]:
    scratch.mkdir(parents=True, exist_ok=True)
    files = [file for pattern in CONVERSATION for file in sorted((data / "text/en").glob(pattern))]
    text = scratch / "conversation.txt"
    text.write_text("".join(f"{line}\n" for file in files for line in rerank.read_lines(file)), "utf-8")
    print("Starting the peers. The first time, they take some minutes to train.")
    return {
        "Onboard, trained on our text": Onboard(K, text).timed,
        "Presage, trained on our text": Presage.trained(K, scratch, text).timed,
        PRESAGE: Presage(K, scratch).timed,
        "Onboard, as shipped": Onboard(K).timed,
    }


def kept_savings(name: str, peer: System, lines: list[str], scratch: Path) -> float:
    if not (file := scratch / f"{name}.json").exists():
        file.write_text(json.dumps(type_text(name, peer, lines)[0]))
    return json.loads(file.read_text())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("scratch", type=Path)
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    lines = list(rerank.read_lines(arguments.data / TEXT))
    peers = peers_for(arguments.data, arguments.scratch)
    savings = {name: kept_savings(name, peer, lines, arguments.scratch) for name, peer in peers.items()}
    typed = {
        name: type_text(name, system, lines) for name, system in systems_for(arguments.model, {}).items()
    }
    savings |= {name: ksr for name, (ksr, _) in typed.items()}
    systems, asked = systems_for(arguments.model, peers), typed["rerank"][1]
    seconds: dict[str, list[float]] = {name: [] for name in systems}
    for start in rerank.show_progress(range(0, len(asked), BATCH), "Timing"):
        for name, system in systems.items():
            seconds[name] += [system(text)[1] for text in asked[start : start + BATCH]]
    print(f"{len(asked):,} keystrokes timed\n")
    print("| system | KSR | mean, ms | 99th percentile, ms | times faster than Presage |")
    print("|---|---|---|---|---|")
    for name, times in seconds.items():
        mean, slow = np.mean(times), np.percentile(times, 99)
        faster = np.mean(seconds[PRESAGE]) / mean
        print(f"| {name} | {savings[name]:.1f} | {mean * 1e3:.2f} | {slow * 1e3:.2f} | {faster:.1f} |")
    late = np.percentile(seconds_at_sixtieth_word(rerank.load(arguments.model, strict=True), lines), 99)
    print(f"\nAt the 60th word of a sentence, rerank's 99th percentile is {late * 1e3:.2f} ms.")


if __name__ == "__main__":
    main()
