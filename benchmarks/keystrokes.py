"""The README's table: keystroke savings and latency beside Presage and Onboard, in one run.

    python benchmarks/keystrokes.py DATA SCRATCH [--model M]

SCRATCH keeps the peers' trained models and their savings, which take most of the time and never change.
Times are of the processor, on the keystrokes that rerank's typist makes. The predictors take
turns at batches of them, so a change in the machine's load falls on all of them.
"""

import argparse
import functools
import json
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from peers import Onboard, Presage, Timed

import rerank
from rerank.evaluation.typist import evenly_spaced, words_of

K = 5
PRESAGE = "Presage, as shipped"
BATCH = 200
TEXT = "eval/en/aac-dev.txt"
DEV_TEXT, DEV_WORDS = "eval/en/turk-dialogues-dev.txt", 1500
SAMPLED = 5
"""The peers other than `PRESAGE` are timed on one keystroke in so many."""

MESSAGES = ["aac-train", "turk-dialogues-train"]
SHORT_TURNS = ["chat-casino", "chat-goemotions", "chat-persuasion", "commonvoice", "mixed-masc"]
CONVERSATION = [*SHORT_TURNS, "chat-selfdialogue", "chat-topicalchat", "fiction-pd-speech"]
SELECTIONS = {
    "messages": (1, []),
    "short-turns-5": (5, SHORT_TURNS),
    "conversation-20": (20, CONVERSATION),
}
"""How often the messages are repeated, since neither peer can weight its sources, and the other text."""

System = Callable[[str], Timed]


def ours(predictor: rerank.Predictor, text: str) -> Timed:
    started = time.thread_time()
    suggestions = predictor.suggest(text, K)
    seconds = time.thread_time() - started
    return [suggestion.word for suggestion in suggestions], seconds


def type_text(name: str, system: System, lines: Sequence[str]) -> tuple[float, list[str]]:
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


def training_text(selection: str, data: Path, scratch: Path) -> Path:
    if not (text := scratch / f"{selection}.txt").exists():
        repeats, others = SELECTIONS[selection]
        files = [data / f"text/en/{name}.txt.xz" for name in MESSAGES * repeats + others]
        text.write_text("".join(f"{line}\n" for file in files for line in rerank.read_lines(file)), "utf-8")
    return text


def kept_savings(name: str, start: Callable[[], System], lines: Sequence[str], scratch: Path) -> float:
    """A peer's KSR. It is started only if that is not in the scratch folder."""
    if not (file := scratch / f"{name}.json").exists():
        file.write_text(json.dumps(type_text(name, start(), lines)[0]))
    return json.loads(file.read_text())


def best_trained(peer: str, data: Path, scratch: Path) -> tuple[str, System]:
    """The peer's name in the table, and the peer, trained on the selection that saves it most on dev text."""

    def start(selection: str) -> System:
        text = training_text(selection, data, scratch)
        return (Presage.trained(K, scratch, text) if peer == "Presage" else Onboard(K, text)).timed

    dev = evenly_spaced([line for line in rerank.read_lines(data / DEV_TEXT) if line.strip()], DEV_WORDS)
    savings = {
        each: kept_savings(f"{peer}, {each}, on dev text", functools.partial(start, each), dev, scratch)
        for each in SELECTIONS
    }
    print(f"{peer} on dev text:", ", ".join(f"{each} {ksr:.1f}" for each, ksr in savings.items()))
    best = max(savings, key=savings.__getitem__)
    return f"{peer}, trained on {best}", start(best)


def peers_for(data: Path, scratch: Path) -> dict[str, System]:
    scratch.mkdir(parents=True, exist_ok=True)
    print("Starting the peers. The first time, they take some minutes to train.")
    trained = dict(best_trained(peer, data, scratch) for peer in ("Onboard", "Presage"))
    return trained | {PRESAGE: Presage(K, scratch).timed, "Onboard, as shipped": Onboard(K).timed}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("scratch", type=Path)
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    lines = list(rerank.read_lines(arguments.data / TEXT))
    peers = peers_for(arguments.data, arguments.scratch)
    savings = {
        name: kept_savings(name, lambda peer=peer: peer, lines, arguments.scratch)
        for name, peer in peers.items()
    }
    typed = {
        name: type_text(name, system, lines) for name, system in systems_for(arguments.model, {}).items()
    }
    savings |= {name: ksr for name, (ksr, _) in typed.items()}
    systems, asked = systems_for(arguments.model, peers), typed["rerank"][1]
    seconds: dict[str, list[float]] = {name: [] for name in systems}
    for start in rerank.show_progress(range(0, len(asked), BATCH), "Timing"):
        for name, system in systems.items():
            step = SAMPLED if name in peers and name != PRESAGE else 1
            seconds[name] += [system(text)[1] for text in asked[start : start + BATCH : step]]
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
