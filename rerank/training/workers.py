"""Spreading work over processes."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sized
from typing import TypeVar

from rerank.errors import import_extra
from rerank.progress import show_progress

Task = TypeVar("Task")
Result = TypeVar("Result")


class Workers:
    """Runs tasks through joblib, on `jobs` processes or one for each core. With one job, joblib is not needed."""

    def __init__(self, jobs: int | None = None) -> None:
        self._jobs = jobs

    def map(self, work: Callable[[Task], Result], tasks: Iterable[Task], label: str) -> Iterator[Result]:
        """Results in the order of the tasks. Only a few tasks and results are held at a time."""
        total = len(tasks) if isinstance(tasks, Sized) else None
        results = map(work, tasks) if self._jobs == 1 or total == 1 else self._in_parallel(work, iter(tasks))
        return show_progress(results, label, total)

    def _in_parallel(self, work: Callable[[Task], Result], tasks: Iterator[Task]) -> Iterator[Result]:
        # In waves, because joblib would draw on a lazy iterable from its own threads, and run far ahead of us.
        joblib = import_extra("joblib", "train")
        jobs = joblib.effective_n_jobs(self._jobs or -1)
        with joblib.Parallel(n_jobs=jobs, batch_size=1, max_nbytes=None) as parallel:
            while wave := list(itertools.islice(tasks, 4 * jobs)):
                yield from parallel(map(joblib.delayed(work), wave))
