"""What storing the network in bytes costs: keystroke savings beside those of torch's own floats.

    python benchmarks/quantisation.py CHECKPOINT TEXT... [--model M]

CHECKPOINT is the last one that training the model's `neural` scorer left in the cache folder.
"""

import argparse
import json
from pathlib import Path

import torch

import rerank
from rerank.evaluation.figures import evaluate
from rerank_plugins.neural.scorer import Neural


class TorchCell:
    def __init__(self, saved: dict[str, torch.Tensor]) -> None:
        self.vectors = torch.nn.functional.embedding_bag(saved["parts"], saved["table"], mode="sum")
        self.saved = saved
        self.lstm = torch.nn.LSTMCell(*saved["projection.weight"].shape)
        self.lstm.load_state_dict({name: saved[f"lstm.{name}_l0"] for name in self.lstm.state_dict()})

    def blank(self) -> None:
        return None

    def step(self, before, word: int):
        return self.lstm(self.vectors[word, :-1], before)

    def odds(self, state, words) -> list[float]:
        expected = self.saved["projection.weight"] @ state[0] + self.saved["projection.bias"]
        vectors, priors = self.vectors[list(words)], self.saved["priors"][list(words)]
        return (vectors[:, :-1] @ expected + vectors[:, -1] + priors).double().exp().tolist()


class InTorch:
    def __init__(self, checkpoint: Path) -> None:
        self.cell = TorchCell(torch.load(checkpoint, weights_only=True)["model"])

    @rerank.hookimpl
    def rerank_register(self, registry: rerank.Registry) -> None:
        cell = self.cell

        class Floats(Neural):
            def load(self, path: Path) -> None:
                self._use(cell)

        registry.scorer("floats", Floats)


def savings(predictor: rerank.Predictor, text: Path) -> float:
    return evaluate(predictor, list(rerank.read_lines(text)), keypad=False).ksr


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("texts", nargs="+", type=Path)
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    torch.set_grad_enabled(False)
    manifest = json.loads((rerank.find_model(arguments.model) / "manifest.json").read_text("utf-8"))
    plugins, weights = [InTorch(arguments.checkpoint)], manifest["weights"]["keyboard"]
    in_floats = weights | {"neural": {"kind": "floats", "weight": weights["neural"]}}
    predictors = [
        rerank.load(arguments.model, scorers=scorers, plugins=plugins, strict=True)
        for scorers in (weights, in_floats)
    ]
    print("| text | KSR in bytes | KSR in torch |\n|---|---|---|")
    for text in arguments.texts:
        print(
            f"| {text.stem} |", *(f"{savings(predictor, text):.3f} |" for predictor in predictors), flush=True
        )


if __name__ == "__main__":
    main()
