"""What each scorer adds, by leaving it out.

    python benchmarks/scorers.py TEXT... [--model M] [--frequency FOLDER]

`--frequency` is the model's text as a frequency list: its recipe trained with `--order 1 --scorer ngram`.
A cut is of the keypad's extra presses. The other scorers keep their weights when one is left out.
`history` and `spelling` are off throughout.
"""

import argparse
import json
from pathlib import Path

import rerank
from rerank.evaluation.typists import KeyboardCounts, KeypadCounts, type_on_keyboard, type_on_keypad

GENERATORS = ("ngram", "history", "spelling")


def weights_of(model: str) -> dict[str, dict[str, float]]:
    return json.loads((rerank.find_model(model) / "manifest.json").read_text("utf-8"))["weights"]


def figures(model: str, lines: list[str], names: list[str]) -> tuple[float, float, float]:
    """KSR, extra presses for each letter on the keypad, and the share of unknown words."""
    weights = weights_of(model)
    choices = [{name: weights[mode][name] for name in ("ngram", *names)} for mode in ("keyboard", "keypad")]
    keyboard, keypad = (rerank.load(model, scorers=scorers, strict=True) for scorers in choices)
    seconds: list[float] = []
    typed = sum((type_on_keyboard(keyboard, line, 5, seconds) for line in lines), KeyboardCounts())
    pressed = sum((type_on_keypad(keypad, line) for line in lines), KeypadCounts())
    unknown = 100 * pressed.unknown_words / typed.words
    return 100 * (1 - typed.keys / typed.keys_unaided), pressed.keys / pressed.characters - 1, unknown


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path)
    parser.add_argument("--model", default="en")
    parser.add_argument("--frequency")
    arguments = parser.parse_args()
    scorers = [name for name in weights_of(arguments.model)["keyboard"] if name not in GENERATORS]
    systems = {"frequency list": (arguments.frequency, [])} if arguments.frequency else {}
    systems |= {"n-gram": (arguments.model, []), "all": (arguments.model, scorers)}
    systems |= {f"without {out}": (arguments.model, [s for s in scorers if s != out]) for out in scorers}
    print(
        "| text | system | KSR | KSPC | unknown, % | cut against the first row, % | against the n-gram, % |"
    )
    print("|---|---|---|---|---|---|---|")
    for text in arguments.texts:
        lines = list(rerank.read_lines(text))
        found = {
            name: figures(model, lines, names)
            for name, (model, names) in rerank.show_progress(systems.items(), text.name)
        }
        first, ngram = next(iter(found.values()))[1], found["n-gram"][1]
        for name, (ksr, extra, unknown) in found.items():
            cuts = f"{100 * (1 - extra / first):.1f} | {100 * (1 - extra / ngram):.1f}"
            print(
                f"| {text.stem} | {name} | {ksr:.2f} | {1 + extra:.5f} | {unknown:.1f} | {cuts} |", flush=True
            )


if __name__ == "__main__":
    main()
