"""The candidate lists of a text, and each scorer's column over them, as steps. Neither depends on any weight."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from rerank.evaluation import recording
from rerank.evaluation.typist import Typist
from rerank.experiments.steps.cache import Result, Step
from rerank.experiments.steps.setups import Setup
from rerank.experiments.steps.splits import Text
from rerank.experiments.steps.training import Counting
from rerank.pipeline.mix import MIXES


@dataclass(frozen=True)
class Lists(Step):
    setup: Setup
    """With only the generators."""
    text: Text
    typist: Typist
    label = "Listing candidates"

    def make(self, folder: Path, jobs: int | None) -> Result:
        with self.setup.assembly() as assembly:
            ranker = assembly.ranker(dict.fromkeys(self.setup.scorers, 0.0))
            made = recording.Recording.of(ranker, self.typist, self.text.lines())
        return made.arrays, made.spelt_out

    def recorded(self) -> recording.Recording:
        return recording.Recording(self.typist, self.text.lines(), *self.result())


@dataclass(frozen=True)
class Column(Step):
    setup: Setup
    """With only one scorer."""
    lists: Lists
    label = "Scoring candidates"

    @property
    def batch(self) -> str:
        """What the steps that are done together, and so parse once, have in common.

        A ready model's files go by names, so a scorer that differs from the model's goes alone.
        """
        if isinstance(self.setup.base, Counting):
            return self.lists.key
        (scorer,) = self.setup.scorers.values()
        return f"{self.lists.key} {self.setup.mix}" if scorer.as_in_model else self.key

    @classmethod
    def make_together(cls, steps: Sequence[Self], folders: Sequence[Path], jobs: int | None) -> list[Result]:
        named = [next(iter(step.setup.scorers.items())) for step in steps]
        keeps_names = len(steps) == 1 or not isinstance(steps[0].setup.base, Counting)
        aliased = {name if keeps_names else f"{name}-{at}": each for at, (name, each) in enumerate(named)}
        with replace(steps[0].setup, scorers=aliased).assembly() as assembly:
            scorers = []
            for (stage, _), (name, _), step in zip(
                assembly.stages(dict.fromkeys(aliased, 1)), named, steps, strict=True
            ):
                stage.name = name
                scorers.append((stage, MIXES[step.setup.mix]))
            return [
                (each._asdict(), {}) for each in steps[0].lists.recorded().columns(assembly.host, scorers)
            ]
