"""Scoring under a time limit. Each scorer has a worker of its own, so none waits behind another."""

import dataclasses
import functools
import threading
import time
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import ExitStack

from rerank.contract.candidates import Candidates
from rerank.contract.context import Context
from rerank.model.manifest import Weights
from rerank.pipeline.fallback import weights_without
from rerank.pipeline.ranking import Ranker
from rerank.pipeline.stage import Stage
from rerank.pipeline.worker import Column, Job, Worker

_GRACE = 0.03
"""The seconds that a scorer gets however short the limit, unless its last few lists took more than that in all."""


class Background:
    """The workers of one predictor."""

    def __init__(self) -> None:
        self._workers: dict[str, Worker] = {}
        self._profile_state: tuple[object, Hashable] = (None, None)

    def in_time(
        self,
        ranker: Ranker,
        stored: Sequence[Weights],
        context: Context,
        candidates: Candidates,
        deadline: float | None,
    ) -> tuple[Ranker, tuple[str, ...]]:
        """A ranker for just this list, which has the columns that came in time, and the late scorers' names.

        `stored` is the weights of the model and its bases. A generator is never late: its words need its scores.
        With no deadline, work that has begun is picked up, and the ranker does the rest.
        """
        weights = {stage.name: weight for stage, weight in ranker.stages}
        scorers = [
            stage
            for stage, weight in ranker.stages
            if stage.plugin.score
            and not stage.plugin.generate
            and (weight or any(each.get(stage.name) for each in stored[1:]))
        ]
        request = (context, candidates.words, tuple(candidates.proposals.values()), self._revision(ranker))
        if deadline is None:
            scorers = [stage for stage in scorers if self._worker(stage).has_begun(request)]
        works = {stage: functools.partial(stage.score, context, candidates) for stage in scorers}
        columns = self._gather(request, works, deadline)
        late = tuple(stage.name for stage in scorers if stage.name not in columns)
        weights = weights_without(late, weights, stored)
        stages = [(stage, weights[stage.name]) for stage, _ in ranker.stages]
        return dataclasses.replace(ranker, stages=stages, columns=columns), late

    def stop(self) -> None:
        for worker in list(self._workers.values()):
            worker.stop()

    def _gather(
        self, request: Hashable, works: Mapping[Stage, Callable[[], Column]], deadline: float | None
    ) -> dict[str, Column]:
        slow = {stage for stage in works if self._worker(stage).recent_seconds() > _GRACE}
        jobs: dict[Stage, Job] = {}
        with ExitStack() as waiting:
            for stage in sorted(works, key=slow.__contains__):
                jobs[stage] = self._worker(stage).submit(request, works[stage])
                waiting.callback(self._worker(stage).release, request, jobs[stage])
            grace = time.monotonic() + _GRACE
            for stage, job in jobs.items():
                job.done.wait(
                    _time_until(deadline if deadline is None or stage in slow else max(deadline, grace))
                )
            return {stage.name: job.result() for stage, job in jobs.items() if job.done.is_set()}

    def _worker(self, stage: Stage) -> Worker:
        return self._workers.get(stage.name) or self._workers.setdefault(stage.name, Worker(stage.name))

    def _revision(self, ranker: Ranker) -> Hashable:
        """A value that changes with the profile, which a scorer may read. Any change makes new `choices`."""
        choices, revision = self._profile_state
        if choices is not ranker.host.profile.choices:
            self._profile_state = _, revision = ranker.host.profile.choices, object()
        return revision


def _time_until(deadline: float | None) -> float | None:
    return None if deadline is None else min(max(0.0, deadline - time.monotonic()), threading.TIMEOUT_MAX)
