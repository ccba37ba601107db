"""A thread that does one scorer's work, so that a call need not wait for it."""

import atexit
import threading
import time
import weakref
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

Column = list[float] | None

_KEPT = 128
"""Finished jobs. `repeats=False` asks again for each earlier list of the word."""
_TIMED = 8
_IDLE_SECONDS = 5.0
_EXIT_SECONDS = 2.0
_WORKERS: "weakref.WeakSet[Worker]" = weakref.WeakSet()


@dataclass(eq=False)
class Job:
    work: Callable[[], Column]
    callers: int = 0
    """How many calls are waiting for it."""
    done: threading.Event = field(default_factory=threading.Event)
    column: Column = None
    error: BaseException | None = None

    def result(self) -> Column:
        if self.error:
            raise self.error
        return self.column


class Worker:
    """Runs jobs in turn, and keeps the last results. Of the jobs that no call waits for, only the latest is run.

    Its thread starts with a job, and ends after a few idle seconds, so an unused worker holds nothing.
    """

    def __init__(self, name: str) -> None:
        self._name = name
        self._changed = threading.Condition()
        self._queued: dict[Hashable, Job] = {}
        self._begun: dict[Hashable, Job] = {}
        self._latest: Hashable = None
        self._durations: deque[float] = deque(maxlen=_TIMED)
        self._busy_since: float | None = None
        self._thread: threading.Thread | None = None
        _WORKERS.add(self)

    def recent_seconds(self) -> float:
        """The time that its last few jobs took together, with the one that is running."""
        with self._changed:
            return sum(self._durations) + (time.monotonic() - self._busy_since if self._busy_since else 0.0)

    def submit(self, request: Hashable, work: Callable[[], Column]) -> Job:
        """The job for a request, which is an earlier call's if there is one. The caller has to `release` it."""
        with self._changed:
            job = self._begun.get(request) or self._queued.setdefault(request, Job(work))
            job.callers += 1
            self._latest = request
            self._drop_stale()
            if self._queued and not (self._thread and self._thread.is_alive()):
                self._thread = threading.Thread(target=self._run, name=f"rerank-{self._name}", daemon=True)
                self._thread.start()
            self._changed.notify_all()
            return job

    def release(self, request: Hashable, job: Job) -> None:
        """Stop waiting for a job. One that failed is forgotten, so that the next call tries again."""
        with self._changed:
            job.callers -= 1
            if job.done.is_set() and job.column is None:
                self._begun.pop(request, None)
            self._drop_stale()

    def has_begun(self, request: Hashable) -> bool:
        """Whether a request is running or finished. If not, the caller takes it over, and the rest is stale."""
        with self._changed:
            self._latest = None
            self._drop_stale()
            return request in self._begun

    def stop(self, timeout: float | None = None) -> None:
        """Drop the jobs that no call waits for, and wait for the thread to end. A later job starts another."""
        with self._changed:
            thread, self._thread, self._latest = self._thread, None, None
            self._drop_stale()
            self._changed.notify_all()
        if thread:
            thread.join(timeout)

    def _drop_stale(self) -> None:
        self._queued = {key: job for key, job in self._queued.items() if job.callers or key == self._latest}

    def _run(self) -> None:
        while job := self._next_job():
            began = time.monotonic()
            try:
                job.column = job.work()
            except BaseException as error:  # It is raised in the call that picks the job up.
                job.error = error
            with self._changed:
                self._durations.append(time.monotonic() - began)
                self._busy_since = None
            job.done.set()

    def _next_job(self) -> Job | None:
        with self._changed:
            thread = threading.current_thread()
            self._changed.wait_for(lambda: self._queued or self._thread is not thread, _IDLE_SECONDS)
            if not self._queued:
                self._thread = None if self._thread is thread else self._thread
                return None
            request = next(iter(self._queued))
            job = self._begun[request] = self._queued.pop(request)
            if len(self._begun) > _KEPT:
                del self._begun[next(iter(self._begun))]
            self._busy_since = time.monotonic()
            return job


@atexit.register
def _stop_all() -> None:
    """Let running scorers finish before their libraries are torn down. One that hangs does not hold up the exit."""
    deadline = time.monotonic() + _EXIT_SECONDS
    for worker in list(_WORKERS):
        worker.stop(max(0.0, deadline - time.monotonic()))
