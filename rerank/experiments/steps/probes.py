"""What cached columns cannot tell: perplexity, latency and size, and whatever a user's own function measures."""

import inspect
import itertools
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from rerank.errors import RerankError
from rerank.evaluation.typists import words_of
from rerank.experiments.design.local_code import Definition
from rerank.experiments.steps.cache import Result, Step
from rerank.experiments.steps.cells import Cell, Weighting
from rerank.experiments.steps.setups import Setup
from rerank.experiments.steps.splits import Text
from rerank.experiments.steps.whole_vocabulary import WholeVocabulary
from rerank.model.folder import open_model
from rerank.pipeline.context import ContextReader
from rerank.pipeline.faults import describe
from rerank.progress import show_progress


@dataclass(frozen=True)
class Perplexity(Step):
    """The surprise of each known word, in nats, when the mix is normalised over all the vocabulary's words."""

    setup: Setup
    text: Text
    weighting: Weighting
    label = "Scoring the whole vocabulary"

    def make(self, folder: Path, jobs: int | None) -> Result:
        rows = []
        words = [(number, *pair) for number, line in enumerate(self.text.lines()) for pair in words_of(line)]
        with self.setup.host() as host:
            vocabulary, reader = host.vocabulary, ContextReader(host.tokeniser)
            mix = WholeVocabulary(host, self.weighting.weights(), self.setup.mix)
            for line, before, word in show_progress(words, self.label):
                wanted = vocabulary.id_of(host.language.fold(word)) - vocabulary.first_word
                if wanted < 0:
                    rows.append((line, 0, 0.0))
                    continue
                odds = mix.odds(reader.read(before))
                rows.append((line, 1, np.log(odds.sum() / odds[wanted]) if odds[wanted] else np.inf))
        return dict(zip(("line", "known", "surprise"), np.array(rows, float).T, strict=True)), {}


@dataclass(frozen=True)
class Trial(Step):
    """Types a cell's first words through `suggest` itself, to time it, and to hold the cached columns to it."""

    setup: Setup
    cell: Cell
    words: int
    name: str = field(compare=False)
    label = "Timing"

    def make(self, folder: Path, jobs: int | None) -> Result:
        step, weights = self.cell.scored.lists, self.cell.weighting.weights()
        lists, typist = step.result()[0], step.typist
        places = self.cell.scored.places(weights)
        rows = np.column_stack([lists["word"], lists["pressed"], places])
        expected = {(word, pressed): place for word, pressed, place in rows[rows[:, 0] < self.words].tolist()}
        seconds = []
        with self.setup.predictor(weights) as predictor:
            for number, word in enumerate(
                itertools.islice(typist.words(step.text.lines(), predictor), self.words)
            ):
                for keystroke in word.keystrokes:
                    started = time.perf_counter()
                    suggestions = typist.ask(predictor, keystroke)
                    seconds.append(time.perf_counter() - started)
                    offered = [predictor.language.fold(suggestion.word) for suggestion in suggestions]
                    place = offered.index(word.key) if word.key in offered else typist.k
                    if place != min(expected.get((number, keystroke.pressed), typist.k), typist.k):
                        raise RerankError(
                            f"The system {self.name!r} ranks a list in two ways when asked twice. "
                            "Make each plugin's answer depend only on its arguments."
                        )
                    if typist.mode == "keyboard" and place < typist.k:
                        break
        milliseconds = 1000 * np.array(seconds or [np.nan])
        return {}, {"latency": milliseconds.mean(), "latency_p99": np.percentile(milliseconds, 99)}


@dataclass(frozen=True)
class Size(Step):
    setup: Setup
    label = "Weighing models"

    def make(self, folder: Path, jobs: int | None) -> Result:
        with self.workshop.scratch() as scratch:
            self.setup.save(Path(scratch, "model"), {})
            files = open_model(Path(scratch, "model")).files
        return {}, {"size": sum(record.size for record in files.values()) / 1e6}


@dataclass(frozen=True)
class Table(Step):
    """The rows that a local function returns."""

    function: Definition = field(compare=False)
    options: dict[str, Any]
    fingerprint: list[str]
    label = "Making tables"

    def make(self, folder: Path, jobs: int | None) -> Result:
        function, name = self.function.load(), self.function.name
        wants_locator = "locate" in inspect.signature(function).parameters
        try:
            returned = list(
                function(**self.options, **({"locate": self.workshop.locate} if wants_locator else {}))
            )
        except RerankError:
            raise
        except Exception as error:
            raise RerankError(f"The function {name!r} {describe(error)}. Mend it.") from error
        try:
            rows = msgspec.convert(returned, list[dict[str, str | int | float | None]])
        except msgspec.ValidationError as error:
            raise RerankError(
                f"{name!r} must give a dict of text and numbers for each row. {error}."
            ) from error
        return {}, {"rows": [list(row.items()) for row in rows]}
