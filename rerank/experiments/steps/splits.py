"""Cutting a corpus into training, dev and test text."""

import itertools
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from rerank.errors import RerankError
from rerank.evaluation.dialogues import Turn, turn, turns_in
from rerank.evaluation.typist import evenly_spaced
from rerank.experiments.design.schema import Corpus
from rerank.experiments.steps import fingerprints
from rerank.experiments.steps.cache import Result, Step
from rerank.model.arrays import Array
from rerank.progress import show_progress
from rerank.text.documents import read_texts
from rerank.text.language import language_for
from rerank.text.reader import read_lines
from rerank.text.tokens import WORD, Tokeniser

ROLES = ("train", "dev", "test")
_TURNS = ".turns"
"""Beside a text of dialogues: for each line, its conversation in JSON."""


@dataclass(frozen=True)
class Text:
    path: Path = field(compare=False)
    sha256: str
    most_words: int | None = None

    def lines(self) -> Sequence[str]:
        lines = list(read_lines(self.path, "utf-8"))
        if (earlier := self.path.with_suffix(_TURNS)).exists():
            lines = list(map(turn, lines, map(json.loads, earlier.read_text("ascii").splitlines())))
        return evenly_spaced(lines, self.most_words)


@dataclass(frozen=True)
class Split(Step):
    """Splits a corpus by lines at random, keeping their order. The text is streamed, so it may exceed memory."""

    corpus: Corpus
    hashes: dict[str, str]
    seed: int
    name: str = field(compare=False)
    label = "Splitting corpora"

    def folds(self) -> list[dict[str, Text]]:
        """The text of each role that the corpus has."""
        return [
            {
                role: Text(self.folder / f"{number}" / f"{role}.txt", part["sha256"])
                for role, part in fold.items()
            }
            for number, fold in enumerate(self.result()[1]["folds"])
        ]

    def make(self, folder: Path, jobs: int | None) -> Result:
        folds: list[dict[str, Any]] = [{} for _ in range(self.corpus.folds or 1)]
        for key in self.corpus.paths():
            lengths = np.fromiter((len(line.split()) for line in self._lines(key)), np.int32)
            shuffled = np.random.default_rng(self.seed).permutation(len(lengths))[: self.corpus.lines]
            masks = {}
            for number, fold in enumerate(folds):
                (folder / f"{number}").mkdir(exist_ok=True)
                for role, dealt in (
                    self._dealt(shuffled, number) if key == "files" else {key: shuffled}
                ).items():
                    kept = self._limited(dealt, lengths, role)
                    fold[role] = {"lines": len(kept), "words": int(lengths[kept].sum())}
                    masks[folder / f"{number}" / f"{role}.txt"] = (
                        np.bincount(kept, minlength=len(lengths)) > 0
                    )
            _write(self._lines(key), masks)
            if self.corpus.conversation:
                earlier = (
                    json.dumps(line.conversation) for line in self._lines(key) if isinstance(line, Turn)
                )
                _write(earlier, {path.with_suffix(_TURNS): mask for path, mask in masks.items()})
        for number, fold in enumerate(folds):
            for role, part in fold.items():
                part["sha256"] = "".join(map(fingerprints.of_path, sorted(folder.glob(f"{number}/{role}.*"))))
            fold["test"] |= self._overlap(folder / f"{number}")
        return {}, {"folds": folds}

    def _lines(self, key: str) -> Iterator[str]:
        corpus = self.corpus
        tokeniser = Tokeniser(language_for(corpus.language))
        for name in corpus.paths()[key]:
            path = self.cache.locate(name)
            if corpus.conversation:
                lines: Iterator[str] = turns_in(read_texts(path, corpus.encoding, corpus.language))
            else:
                lines = read_texts(path, corpus.encoding, corpus.language, tokeniser, corpus.wrapped)
            yield from show_progress(filter(WORD.search, lines), f"Reading {self.name}")

    def _dealt(self, shuffled: Array, fold: int) -> dict[str, Array]:
        """A fold, or a tenth, to test on; and of the rest a ninth, unless another share is given, for dev."""
        parts = np.array_split(shuffled, self.corpus.folds or 10)
        rest = np.concatenate([*parts[fold + 1 :], *parts[:fold]])
        if (share := self.corpus.hold_out) == 0:
            return {"train": rest, "test": parts[fold]}
        dev, train = np.split(rest, [math.ceil(len(rest) * share if share else len(rest) / 9)])
        return {"train": train, "dev": dev, "test": parts[fold]}

    def _limited(self, dealt: Array, lengths: Array, role: str) -> Array:
        if not len(dealt):
            raise RerankError(
                f"The corpus {self.name!r} has no lines with words for {role}. Give it more text."
            )
        most = getattr(self.corpus.words, role, None)
        return dealt[: np.searchsorted(np.cumsum(lengths[dealt]), most) + 1] if most else dealt

    def _overlap(self, folder: Path) -> dict[str, int]:
        """Count the test sentences, and those that training has too, whatever their capitals and punctuation."""
        tokeniser = Tokeniser(language_for(self.corpus.language))

        def sentences(path: Path) -> Iterator[tuple[str, ...]]:
            for line in show_progress(read_lines(path, "utf-8"), "Looking for shared sentences"):
                for sentence in tokeniser.sentences(line):
                    yield tuple([token.key for token in sentence if token.is_word])

        tested = list(filter(None, sentences(folder / "test.txt")))
        if not (folder / "train.txt").exists():
            return {"sentences": len(tested)}
        shared = set(tested).intersection(sentences(folder / "train.txt"))
        return {"sentences": len(tested), "shared": sum(sentence in shared for sentence in tested)}


def _write(lines: Iterable[str], masks: dict[Path, Array]) -> None:
    with ExitStack() as stack:
        files = [stack.enter_context(path.open("w", encoding="utf-8", newline="")) for path in masks]
        for line, *wanted in zip(lines, *masks.values(), strict=True):
            for file in itertools.compress(files, wanted):
                file.write(line + "\n")
