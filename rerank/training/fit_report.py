"""What `fit` found, for a program and for a reader."""

import textwrap
from dataclasses import dataclass
from typing import Literal

from rerank.evaluation.paired import ChangedLine, Gain
from rerank.model.manifest import InputMode
from rerank.text.controls import printable

Verdict = Literal["helps", "hurts", "no help", "too little text"]

_FEWEST_LINES = 10
"""With fewer, a bootstrap's interval is far too narrow."""
_WIDTH = 100
_SENTENCES: dict[Verdict, str] = {
    "helps": "{name} helps: the whole interval is above 0.",
    "hurts": "{name} does not help: it costs keys.",
    "no help": "{name} does not help, as far as this text can show: the interval includes 0.",
    "too little text": "There is too little text to tell whether {name} helps. Give some hundreds of lines.",
}


@dataclass
class FitReport(Gain):
    """A scorer's fitted weights, and what it gains over the base model. `print` it for the command's report."""

    name: str
    model: str
    k: int
    weights: dict[InputMode, float]
    weight_is_fitted: bool
    dev_words: int
    trained_on: str | None
    measured_on: str
    base_ms: float
    added_ms: float

    @property
    def weight(self) -> float:
        return self.weights["keyboard"]

    @property
    def verdict(self) -> Verdict:
        if self.lines < _FEWEST_LINES:
            return "too little text"
        return "helps" if self.low > 0 else "hurts" if self.high < 0 else "no help"

    @property
    def helps(self) -> bool:
        return self.verdict == "helps"

    def __str__(self) -> str:
        how = f"fitted on {self.dev_words:,} dev words" if self.weight_is_fitted else "fixed, and not fitted"
        rows = {
            "weight": f"{self.weight:g}, and {self.weights['keypad']:g} on 12 keys; {how}",
            "KSR": f"{self.base_ksr:.2f}% for {self.model}, {self.ksr:.2f}% with {self.name}; {self.k} suggestions",
            "difference": f"{self.difference:+.2f} points, 95% interval {self.low:+.2f} to {self.high:+.2f}",
            "time": f"{self.added_ms:+.2f} ms a call, on top of {self.base_ms:.2f} ms",
            "trained on": self.trained_on,
            "measured on": f"{self.words:,} words in {self.lines:,} lines of {self.measured_on}",
        }
        lines = [_SENTENCES[self.verdict].format(name=self.name), ""]
        for label, text in rows.items():
            lines += textwrap.wrap(
                text or "", _WIDTH, initial_indent=f"{label:13}", subsequent_indent=" " * 13
            )
        for heading, changed in (("Helped most", self.helped), ("Hurt most", self.hurt)):
            lines += ["", f"{heading}, in keys saved", *map(_example, changed)] if changed else []
        return "\n".join(map(printable, lines))


def _example(line: ChangedLine) -> str:
    largest = sorted(line.words.items(), key=lambda change: -abs(change[1]))[:3]
    words = ", ".join(f"{word} {keys:+}" for word, keys in largest)
    text = textwrap.shorten(line.text, max(30, _WIDTH - 10 - len(words)), placeholder="…")
    return f"{line.keys_saved:+4}  {text}  ({words})"
