"""What each scorer adds, by leaving it out.

    python benchmarks/scorers.py TEXT... [--model M]

Each list is scored once, and ranked again by the scorers that stay. Those of fixed weight are off.
"""

import argparse
from pathlib import Path

import rerank
from rerank.evaluation.recording import Recording
from rerank.evaluation.typist import DEFAULT_K, Typist
from rerank.model.folder import open_model
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.discovery import discover
from rerank.pipeline.host import ModelHost
from rerank.training.tuning import free_names


def sums_by_system(host: ModelHost, mode: str, lines: list[str]) -> dict[str, dict[str, float]]:
    weights = {name: host.manifest.weights[mode][name] for name in free_names(host.manifest, host.registry)}
    ranker, typist = Assembly(host).ranker(weights), Typist(mode, DEFAULT_K[mode])
    lists = Recording.of(ranker, typist, lines)
    columns = dict(
        zip(weights, lists.columns(host, [(stage, ranker.mix) for stage, _ in ranker.stages]), strict=True)
    )
    systems = {"n-gram": {"ngram": 1.0}, "all": weights}
    systems |= {f"without {name}": weights | {name: 0} for name in weights if name != "ngram"}
    counts = {system: typist.counts(lists.trace(columns, each)) for system, each in systems.items()}
    return {system: {name: each.mean() for name, each in own.items()} for system, own in counts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path)
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    folder = rerank.find_model(arguments.model)
    host = ModelHost(folder, open_model(folder), discover())
    print("| text | system | KSR | KSPC | unknown, % |\n|---|---|---|---|---|")
    for text in arguments.texts:
        typed, pressed = (
            sums_by_system(host, mode, list(rerank.read_lines(text))) for mode in ("keyboard", "keypad")
        )
        for name, keypad in pressed.items():
            ksr, kspc = (
                100 * (1 - typed[name]["keys"] / typed[name]["unaided"]),
                keypad["keys"] / keypad["letters"],
            )
            print(
                f"| {text.stem} | {name} | {ksr:.2f} | {kspc:.5f} | {100 * (1 - keypad['known']):.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
