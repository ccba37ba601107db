"""Spreading work over processes, or over a Dask cluster."""

import functools
import itertools
import tempfile
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sized
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from rerank.errors import RerankError, import_extra
from rerank.progress import show_progress

Task = TypeVar("Task")
Result = TypeVar("Result")

_CONNECT_SECONDS = 10
_TASKS_PER_WORKER = 4


class _Cluster(NamedTuple):
    client: Any
    folder: Path


_CLUSTER: ContextVar[_Cluster | None] = ContextVar("cluster", default=None)


class Workers:
    """Runs tasks through joblib, on `jobs` processes or one for each core. With one job, joblib is not needed.

    Within `using_cluster`, the cluster's workers stand in for the processes. A task whose worker dies is
    run again there, so it must write the same files each time.
    """

    def __init__(self, jobs: int | None = None) -> None:
        self._jobs = jobs

    @property
    def count(self) -> int:
        if self._jobs is None and (cluster := _CLUSTER.get()):
            return max(2, int(sum(cluster.client.nthreads().values())))  # One job would mean this process.
        return self._jobs or int(import_extra("joblib", "train").effective_n_jobs(-1))

    def map(self, work: Callable[[Task], Result], tasks: Iterable[Task], label: str) -> Iterator[Result]:
        """Results in the order of the tasks. Only a few tasks and results are held at a time."""
        total = len(tasks) if isinstance(tasks, Sized) else None
        results: Iterator[Result]
        if self._jobs != 1 and (cluster := _CLUSTER.get()):
            results = self._on_dask(cluster.client, work, tasks)
        else:
            results = map(work, tasks) if 1 in (self._jobs, total) else self._in_parallel(work, iter(tasks))
        return show_progress(results, label, total)

    def _in_parallel(self, work: Callable[[Task], Result], tasks: Iterator[Task]) -> Iterator[Result]:
        # In waves, because joblib would draw on a lazy iterable from its own threads, and run far ahead of us.
        joblib, jobs = import_extra("joblib", "train"), self.count
        try:
            with joblib.Parallel(n_jobs=jobs, batch_size=1, max_nbytes=None) as parallel:
                while wave := list(itertools.islice(tasks, _TASKS_PER_WORKER * jobs)):
                    yield from parallel(map(joblib.delayed(work), wave))
        except BrokenExecutor as error:
            raise RerankError(
                "A worker process died, perhaps for want of memory. Try fewer --jobs."
            ) from error

    def _on_dask(
        self, client: Any, work: Callable[[Task], Result], tasks: Iterable[Task]
    ) -> Iterator[Result]:
        # Not joblib's backend: it loses large arguments with their worker, and works here if one worker is left.
        most, running = _TASKS_PER_WORKER * self.count, deque[Any]()
        for task in tasks:
            # Bound to its function, the task is opaque to Dask, which would otherwise search and rebuild it.
            running.append(client.submit(functools.partial(work, task), key=f"rerank-{uuid.uuid4().hex}"))
            if len(running) > most:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def on_cluster() -> bool:
    return _CLUSTER.get() is not None


def shared_folder() -> Path | None:
    """On a cluster, where files for the workers can be put."""
    return cluster.folder if (cluster := _CLUSTER.get()) else None


@contextmanager
def using_cluster(address: str | None, destination: Path) -> Iterator[None]:
    """Send all parallel work to the Dask scheduler at `address`, if there is one.

    Tasks pass files, so each worker has to see the folder that `destination` is in, under the same path.
    """
    if address is None:
        yield
        return
    distributed = import_extra("distributed", "dask")
    folder = next(filter(Path.is_dir, destination.resolve().parents))
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise RerankError(
            f"No Dask scheduler answers at {address}. Check the address, or start one."
        ) from error
    with client:
        _check_workers(client, folder)
        token = _CLUSTER.set(_Cluster(client, folder))
        try:
            yield
        except distributed.KilledWorker as error:
            raise RerankError("One task killed several of Dask's workers. Give them more memory.") from error
        except (CancelledError, distributed.comm.CommClosedError) as error:
            raise RerankError(
                f"The Dask scheduler at {address} has gone. Start it, and run again."
            ) from error
        finally:
            _CLUSTER.reset(token)


def _check_workers(client: Any, folder: Path) -> None:
    def is_ready(probe: str) -> bool:
        """Defined here to be sent by value: the worker may lack rerank."""
        from importlib.util import find_spec

        return find_spec("rerank") is not None and Path(probe).exists()

    try:
        client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
        with tempfile.NamedTemporaryFile(dir=folder, prefix=".rerank-") as probe:
            answers = client.run(is_ready, probe.name)
    except TimeoutError as error:
        raise RerankError(
            "The Dask scheduler has no workers. Start some with: dask worker ADDRESS"
        ) from error
    except PermissionError as error:
        raise RerankError(f"Cannot write in {folder}. Check its permissions.") from error
    if unready := [worker for worker, ready in answers.items() if not ready]:
        raise RerankError(
            f"The Dask worker {unready[0]} lacks rerank, or cannot see {folder}. "
            "Install rerank there, and write to a file system that all share."
        )
