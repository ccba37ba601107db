"""The candidate lists of a text, and each scorer's column over them. Neither depends on any weight."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np

from rerank.experiments.steps.cache import Result, Step
from rerank.experiments.steps.setups import Setup
from rerank.experiments.steps.splits import Text
from rerank.experiments.steps.training import Counting
from rerank.experiments.steps.typist import Typist, Word
from rerank.model.arrays import Array
from rerank.pipeline.candidates import Candidates, Proposal
from rerank.pipeline.context import Context, ContextReader
from rerank.pipeline.faults import Faults
from rerank.pipeline.hooks import hookimpl
from rerank.pipeline.host import Host
from rerank.pipeline.mix import MIXES
from rerank.pipeline.predictor import Predictor
from rerank.pipeline.registry import Registry
from rerank.pipeline.stage import Stage
from rerank.progress import show_progress
from rerank.text.casing import as_typed

_OF_WORDS = ("line", "length", "in_vocabulary")
_OF_LISTS = ("word", "pressed", "wanted", "cased", "size")
_OF_CANDIDATES = ("ids", "allowed", "first")


@dataclass(frozen=True)
class Lists(Step):
    """The lists in which the typist could find the wanted word, end to end, as `suggest` itself makes them.

    `wanted` is that word's index in its list, and `first` that of the first candidate with the same key.
    """

    setup: Setup
    """With only the generators."""
    text: Text
    typist: Typist
    label = "Listing candidates"

    def make(self, folder: Path, jobs: int | None) -> Result:
        found: dict[str, array[int]] = defaultdict(lambda: array("i"))
        spelt_out = {}
        witness = _Witness()
        weights = dict.fromkeys(self.setup.scorers, 0.0) | {witness.name: 1.0}
        with self.setup.predictor(weights, witness) as predictor:
            vocabulary = witness.host.vocabulary
            words = list(self.typist.words(self.text.lines(), predictor))
            for number, word in enumerate(show_progress(words, self.label)):
                of_word = word.line, word.length, vocabulary.id_of(word.key) > 0
                for name, value in zip(_OF_WORDS, of_word, strict=True):
                    found[name].append(value)
                for candidates, of_list, of_candidates in self._lists(predictor, witness, word):
                    plain = Candidates.from_ids(candidates.ids, vocabulary)
                    if candidates.proposals or candidates.words != plain.words:
                        spelt_out[len(found["word"])] = (
                            candidates.words,
                            candidates.keys,
                            dict(candidates.proposals),
                        )
                    for name, value in zip(_OF_LISTS, (number, *of_list), strict=True):
                        found[name].append(value)
                    for name, values in zip(_OF_CANDIDATES, of_candidates, strict=True):
                        found[name].extend(values)
        names = (*_OF_WORDS, *_OF_LISTS, *_OF_CANDIDATES)
        return {name: np.array(found[name], np.int32) for name in names}, {"spelt_out": spelt_out}

    def replay(self, host: Host) -> Iterator[tuple[int, Context, Candidates]]:
        """The lists that offer a choice, each with its number."""
        arrays, details = self.result()
        reader = ContextReader(host.tokeniser)
        words = list(self.typist.words(self.text.lines(), host))
        ends, sizes = np.cumsum(arrays["size"]), arrays["size"]
        for number in show_progress(np.flatnonzero(sizes > 1).tolist(), "Scoring lists"):
            keystrokes = words[arrays["word"][number]].keystrokes
            text, keys, completions, _ = keystrokes[arrays["pressed"][number] - keystrokes[0].pressed]
            ids = arrays["ids"][ends[number] - sizes[number] : ends[number]].tolist()
            candidates = Candidates.from_ids(ids, host.vocabulary)
            if spelt_out := details["spelt_out"].get(str(number)):
                proposals = {key: Proposal(*fields) for key, fields in spelt_out[2].items()}
                candidates = Candidates(tuple(spelt_out[0]), tuple(spelt_out[1]), candidates.ids, proposals)
            yield number, reader.read(text, keys or "", completions), candidates

    def _lists(
        self, predictor: Predictor, witness: "_Witness", word: Word
    ) -> Iterator[tuple[Candidates, tuple[int, ...], tuple[tuple[int, ...], ...]]]:
        filters = [strict_stage(witness.host, name) for name in self.setup.filters]
        for keystroke in word.keystrokes:
            witness.seen = None
            self.typist.ask(predictor, keystroke)
            if witness.seen is None or word.key not in witness.seen[1].keys:
                continue
            context, candidates = witness.seen
            verdicts = [stage.keep(context, candidates) or [] for stage in filters]
            allowed = tuple(map(all, zip(candidates.keys, *verdicts, strict=True)))
            wanted = candidates.keys.index(word.key)
            if not allowed[wanted]:
                continue
            shown = as_typed(
                candidates.words[wanted], context.typed, context.sentence_start, predictor.language
            )
            cased = shown == word.spelling
            firsts = dict(zip(candidates.keys[::-1], reversed(range(len(candidates))), strict=True))
            of_candidates = candidates.ids, allowed, tuple(map(firsts.__getitem__, candidates.keys))
            yield candidates, (keystroke.pressed, wanted, cased, len(candidates)), of_candidates
            if self.typist.mode == "keyboard" and cased and len(candidates) <= self.typist.k:
                return  # It is picked here at the latest, whatever the scorers say.


@dataclass(frozen=True)
class Column(Step):
    """Each candidate's share of the score, from one scorer at a weight of 1."""

    setup: Setup
    """With only that scorer."""
    lists: Lists
    label = "Scoring candidates"

    @property
    def batch(self) -> str:
        """Scorers that go through the lists together parse each sentence once.

        A ready model's files go by the scorers' names, which a batch has to change.
        """
        return self.lists.key if isinstance(self.setup.base, Counting) else self.key

    @classmethod
    def make_together(cls, steps: Sequence[Self], folders: Sequence[Path], jobs: int | None) -> list[Result]:
        named = [next(iter(step.setup.scorers.items())) for step in steps]
        aliases = [name if len(steps) == 1 else f"{name}-{at}" for at, (name, _) in enumerate(named)]
        together = replace(
            steps[0].setup, scorers=dict(zip(aliases, (each for _, each in named), strict=True))
        )
        lists = steps[0].lists
        starts = np.cumsum([0, *lists.result()[0]["size"]]).tolist()
        shares = np.zeros((len(steps), starts[-1]))
        with together.host() as host:
            columns = [
                (strict_stage(host, alias, name), MIXES[step.setup.mix], row)
                for step, alias, (name, _), row in zip(steps, aliases, named, shares, strict=True)
            ]
            for number, context, candidates in lists.replay(host):
                for stage, mix, row in columns:
                    if stage.scores and (scores := stage.score(context, candidates)):
                        row[starts[number] : starts[number + 1]] = mix(scores, 1.0)
        return [({"shares": row}, {}) for row in shares]

    def shares(self) -> Array:
        return self.result()[0]["shares"]


def strict_stage(host: Host, name: str, known_as: str | None = None) -> Stage:
    return Stage(known_as or name, host.component(name), host.vocabulary, Faults(strict=True))


class _Witness:
    """A scorer without an opinion, which keeps the last list that it was shown."""

    name = "experiment-witness"
    host: Host
    seen: tuple[Context, Candidates] | None = None

    @hookimpl
    def rerank_register(self, registry: Registry) -> None:
        registry.scorer(self.name, self._start)

    def _start(self, host: Host) -> "_Witness":
        self.host = host
        return self

    def score(self, context: Context, candidates: Candidates) -> list[float]:
        self.seen = context, candidates
        return [1.0] * len(candidates)
