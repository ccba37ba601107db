"""What each scorer adds, by leaving it out.

    python benchmarks/scorers.py TEXT... [--model M] [--pairs FILE]

Each list is scored once, and ranked again by the scorers that stay. `history` and `spelling` are off.
"""

import argparse
from pathlib import Path

import numpy as np

import rerank
from rerank.evaluation.agreement import Pair, by_paradigm, lists_for, read_pairs
from rerank.evaluation.recording import Recording
from rerank.evaluation.typist import DEFAULT_K, Typist
from rerank.model.folder import open_model
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.discovery import discover
from rerank.pipeline.host import ModelHost
from rerank.training.tuning import free_names

SYNTAX = ["pos", "affinity", "dependency", "agreement"]


def systems_of(host: ModelHost, mode: str) -> dict[str, dict[str, float]]:
    """Each system's weights. The first has them all."""
    fitted = free_names(host.manifest, host.registry)
    weights = {
        name: weight for name, weight in host.manifest.weights[mode].items() if name in (*fitted, "agreement")
    }
    left_out = [[name] for name in weights if name != "ngram"] + [SYNTAX]
    if "neural" in weights:
        left_out += [["neural", "agreement"], ["neural", *SYNTAX]]
    return {"all": weights} | {
        f"without {', '.join(names)}": weights | dict.fromkeys(names, 0.0) for names in left_out
    }


def agreement_by_system(host: ModelHost, path: Path) -> dict[str, dict[str, float]]:
    pairs = read_pairs(path, host.language.code, host.registry)
    return {name: by_paradigm(pairs, each) for name, each in outcomes_by_system(host, pairs).items()}


def outcomes_by_system(host: ModelHost, pairs: list[Pair]) -> dict[str, rerank.Array]:
    """For each pair: 1 if the right word scores higher, a half for a tie, and else 0."""
    systems = systems_of(host, "keyboard")
    ranker = Assembly(host).ranker(systems["all"])
    leads = np.zeros((len(pairs), len(ranker.stages)))
    for row, (context, candidates, right, wrong) in zip(leads, lists_for(ranker, pairs), strict=True):
        for at, (stage, _) in enumerate(ranker.stages):
            shares = ranker.mix(stage.score(context, candidates), 1.0)
            row[at] = shares[right] - shares[wrong]
    totals = {
        name: leads @ [each[stage.name] for stage, _ in ranker.stages] for name, each in systems.items()
    }
    return {name: (np.sign(each) + 1) / 2 for name, each in totals.items()}


def sums_by_system(host: ModelHost, mode: str, lines: list[str]) -> dict[str, dict[str, float]]:
    systems = systems_of(host, mode)
    ranker, typist = Assembly(host).ranker(systems["all"]), Typist(mode, DEFAULT_K[mode])
    lists = Recording.of(ranker, typist, lines)
    columns = lists.columns_of(ranker)
    counts = {system: typist.counts(lists.trace(columns, each)) for system, each in systems.items()}
    return {system: {name: each.mean() for name, each in own.items()} for system, own in counts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="*", type=Path)
    parser.add_argument("--model", default="en")
    parser.add_argument("--pairs", type=Path)
    arguments = parser.parse_args()
    folder = rerank.find_model(arguments.model)
    host = ModelHost(folder, open_model(folder), discover())
    for name, shares in agreement_by_system(host, arguments.pairs).items() if arguments.pairs else ():
        print(
            f"{name}: {np.mean([*shares.values()]):.1f};",
            *(f"{kind} {share:.1f}" for kind, share in shares.items()),
            flush=True,
        )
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
