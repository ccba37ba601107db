"""What cached columns cannot tell: perplexity, latency and size, and whatever a user's own function measures."""

import inspect
import itertools
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from rerank.contract.candidates import Candidates
from rerank.contract.context import Context
from rerank.contract.surroundings import Surroundings
from rerank.errors import RerankError
from rerank.evaluation import agreement
from rerank.evaluation.typist import Trace, words_of
from rerank.experiments.design.local_code import Definition
from rerank.experiments.steps.cache import Result, Step
from rerank.experiments.steps.cells import Cell, Weighting
from rerank.experiments.steps.setups import Setup
from rerank.experiments.steps.splits import Text
from rerank.model.arrays import Array
from rerank.model.folder import open_model
from rerank.pipeline.faults import explain
from rerank.pipeline.predictor import Predictor
from rerank.pipeline.ranking import Ranker
from rerank.pipeline.reading import ContextReader
from rerank.progress import show_progress


@dataclass(frozen=True)
class Perplexity(Step):
    """The surprisal of each known word, in nats, when the mix is normalised over all the vocabulary's words."""

    setup: Setup
    text: Text
    weighting: Weighting
    label = "Scoring the whole vocabulary"

    def make(self, folder: Path, jobs: int | None) -> Result:
        rows = []
        lines = self.text.lines()
        words = [(number, *pair) for number, line in enumerate(lines) for pair in words_of(line)]
        with self.setup.assembly() as assembly:
            host = assembly.host
            vocabulary, reader = host.vocabulary, ContextReader(host.tokeniser)
            odds_of_all = _odds_of_all(assembly.ranker(self.weighting.weights()))
            for line, before, word in show_progress(words, self.label):
                wanted = vocabulary.id_of(host.language.fold(word)) - vocabulary.first_word
                if wanted < 0:
                    rows.append((line, 0, 0.0))
                    continue
                odds = odds_of_all(
                    reader.read(before, around=Surroundings(getattr(lines[line], "conversation", ())))
                )
                rows.append((line, 1, np.log(odds.sum() / odds[wanted]) if odds[wanted] else np.inf))
        return dict(zip(("line", "known", "surprisal"), np.array(rows, float).T, strict=True)), {}


def _odds_of_all(ranker: Ranker) -> Callable[[Context], Array]:
    """A function that gives numbers in proportion to each vocabulary word's probability, in order of id."""
    ids = range(ranker.host.vocabulary.first_word, len(ranker.host.vocabulary))
    scorers = [(stage.plugin, weight) for stage, weight in ranker.stages if stage.plugin.score and weight]
    if [weight for _, weight in scorers] == [1] and (between := scorers[0][0].probabilities_between):
        return lambda context: np.asarray(between(context, ids.start, ids.stop))
    everything = Candidates.from_ids(ids, ranker.host.vocabulary)
    return lambda context: np.array(ranker.odds(context, everything))


@dataclass(frozen=True)
class ConsistencyCheck(Step):
    """Types a cell's first words through `suggest` itself, to time it, and to hold the cached columns to it."""

    setup: Setup
    cell: Cell
    words: int
    name: str = field(compare=False)
    label = "Timing"

    def make(self, folder: Path, jobs: int | None) -> Result:
        weights, (lists, columns) = self.cell.weighting.weights(), self.cell.scored.results()
        typist = lists.typist
        with self.setup.assembly({"keyboard": weights, "keypad": weights}) as assembly:
            words = itertools.islice(typist.words(lists.lines, assembly.host), self.words)
            typed = typist.type(Predictor(assembly), words, Trace())
        cached = [each[:3] for each in lists.trace(columns, weights).sightings]
        shown = [each for each in cached if each[0] < self.words and each[2] < typist.k]
        if typist.mode == "keyboard":  # The typist stops at the first list that shows the word.
            shown = [next(group) for _, group in itertools.groupby(shown, lambda each: each[0])]
        if [each[:3] for each in typed.sightings] != shown:
            raise RerankError(
                f"The system {self.name!r} ranks a list in two ways when asked twice. "
                "Make each plugin's answer depend only on its arguments."
            )
        milliseconds = 1000 * np.array(typed.seconds or [np.nan])
        return {}, {"latency": milliseconds.mean(), "latency_p99": np.percentile(milliseconds, 99)}


@dataclass(frozen=True)
class Agreement(Step):
    setup: Setup
    weighting: Weighting
    pairs: str = field(compare=False)
    fingerprint: list[str]
    label = "Scoring agreement"

    def make(self, folder: Path, jobs: int | None) -> Result:
        with self.setup.assembly() as assembly:
            shares = agreement.measure(
                assembly.ranker(self.weighting.weights()),
                self.cache.locate(self.pairs),
                assembly.host.registry,
            )
        return {}, {"agreement": shares.mean}


@dataclass(frozen=True)
class Size(Step):
    setup: Setup
    label = "Weighing models"

    def make(self, folder: Path, jobs: int | None) -> Result:
        with self.cache.scratch() as scratch:
            self.setup.save(Path(scratch, "model"), {"keyboard": dict.fromkeys(self.setup.scorers, 1.0)})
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
                function(**self.options, **({"locate": self.cache.locate} if wants_locator else {}))
            )
        except RerankError:
            raise
        except Exception as error:
            raise RerankError(f"The function {name!r} {explain(error)}. Mend it.") from error
        try:
            rows = msgspec.convert(returned, list[dict[str, str | int | float | None]])
        except msgspec.ValidationError as error:
            raise RerankError(
                f"{name!r} must give a dict of text and numbers for each row. {error}."
            ) from error
        return {}, {"rows": [list(row.items()) for row in rows]}
