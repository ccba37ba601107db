"""What each scorer adds, by leaving it out.

    python benchmarks/scorers.py TEXT... [--model M]

Each list is scored once, and sorted again by the shares of the scorers that stay. `history` and `spelling` are off.
"""

import argparse
import functools
import json
from pathlib import Path

import rerank
from rerank.evaluation.typists import KeyboardCounts, KeypadCounts, type_on_keyboard, type_on_keypad

GENERATORS = ("ngram", "history", "spelling")
K = 5


class Without:
    """Stands in for a predictor that lacks some of the scorers."""

    def __init__(self, predictor: rerank.Predictor, lists, names: list[str]) -> None:
        self.language, self.layout = predictor.language, predictor.layout
        self._lists, self._names = lists, names

    def suggest(self, text: str, k: int, **keypad) -> list[rerank.Suggestion]:
        def place(suggestion: rerank.Suggestion) -> tuple[float, str]:
            """The n-gram's ties go by the alphabet."""
            shares = [share for name, share in suggestion.parts.items() if name not in self._names]
            return -sum(shares), suggestion.word.lower()

        return sorted(self._lists(text, k, **keypad), key=place)[:k]


def systems_for(model: str) -> dict[str, tuple[Without, Without]]:
    """Each for the keyboard, and for the keypad."""
    manifest = json.loads((rerank.find_model(model) / "manifest.json").read_text("utf-8"))
    scorers = [name for name in manifest["weights"]["keyboard"] if name not in GENERATORS]
    left_out = {"n-gram": scorers, "all": []} | {f"without {name}": [name] for name in scorers}

    def in_mode(mode: str) -> list[Without]:
        weights = {name: manifest["weights"][mode][name] for name in ("ngram", *scorers)}
        predictor = rerank.load(model, scorers=weights, strict=True)

        @functools.lru_cache(2048)
        def lists(text: str, k: int, **keypad) -> list[rerank.Suggestion]:
            """All but the worst: asking for every candidate would make the list longer."""
            return predictor.suggest(text, max(k, manifest["candidates"] - 1), **keypad)

        return [Without(predictor, lists, names) for names in left_out.values()]

    return dict(zip(left_out, zip(in_mode("keyboard"), in_mode("keypad"), strict=True), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path)
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    systems = systems_for(arguments.model)
    print("| text | system | KSR | KSPC | unknown, % |\n|---|---|---|---|---|")
    for text in arguments.texts:
        typed, pressed = dict.fromkeys(systems, KeyboardCounts()), dict.fromkeys(systems, KeypadCounts())
        for line in rerank.show_progress(list(rerank.read_lines(text)), text.name):
            for name, (keyboard, keypad) in systems.items():
                typed[name] += type_on_keyboard(keyboard, line, K, [])
                pressed[name] += type_on_keypad(keypad, line)
        for name in systems:
            kspc = pressed[name].keys / pressed[name].characters
            unknown = 100 * pressed[name].unknown_words / typed[name].words
            print(
                f"| {text.stem} | {name} | {typed[name].ksr:.2f} | {kspc:.5f} | {unknown:.1f} |", flush=True
            )


if __name__ == "__main__":
    main()
