"""Doing each step once, and in parallel with those that it does not need."""

import dataclasses
import functools
import io
import json
import shutil
import sys
import tempfile
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, redirect_stderr, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Self, TextIO, cast

import msgspec

from rerank.errors import RerankError
from rerank.experiments.design.local_code import LocalCode
from rerank.experiments.steps import fingerprints
from rerank.model.arrays import Array, load_arrays, save_arrays
from rerank.text.writer import PARTIAL, flush
from rerank.training.recipe import Locator
from rerank.training.workers import Workers, on_cluster

Result = tuple[dict[str, Array], dict[str, Any]]
"""Arrays, and details that JSON can hold."""

_RESULT_FILE = "result.safetensors"
_UNFINISHED, _SCRATCH_PREFIX = "unfinished", "step-"
_ABANDONED_AFTER_SECONDS = 7 * 24 * 3600


@dataclass(frozen=True)
class StepCache:
    """Where steps are done and kept. Only the core's code counts in their keys, so a project can be moved."""

    folder: Path = field(compare=False)
    locate: Locator = field(compare=False)
    local: LocalCode = field(compare=False)
    local_hashes: dict[Path, str] = field(compare=False)
    core: str

    @classmethod
    def opened(cls, cache: Path, locate: Locator, local: LocalCode) -> Self:
        """Makes the cache, and removes what killed runs left in it long enough ago not to be in use."""
        (cache / _UNFINISHED).mkdir(parents=True, exist_ok=True)
        for left in (cache / _UNFINISHED).glob(f"{_SCRATCH_PREFIX}*"):
            with suppress(OSError):
                if time.time() - left.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                    shutil.rmtree(left)
        files = {*local.hook_files, *(definition.file for definition in local.definitions)}
        hashes = {file: fingerprints.of_code(file) for file in files}
        return cls(cache, locate, local, hashes, fingerprints.of_core())

    def scratch(self) -> tempfile.TemporaryDirectory[str]:
        """A folder from which a result can be renamed into place."""
        return tempfile.TemporaryDirectory(
            PARTIAL, _SCRATCH_PREFIX, self.folder / _UNFINISHED, ignore_cleanup_errors=True
        )

    def require_same_code(self) -> None:
        """Stop if local code has changed: the results of an edit must not be kept under the old keys."""
        for file, before in self.local_hashes.items():
            if fingerprints.of_code(file) != before:
                raise RerankError(f"{file} was edited during the run. Run again: finished steps are kept.")


@dataclass(frozen=True)
class Step:
    """Work that is done once. Its key is a hash of its compared fields, and it needs the steps among them."""

    cache: StepCache
    label: ClassVar[str]
    spreads_itself: ClassVar[bool] = False
    """Whether one such step can keep several workers busy."""

    def make(self, folder: Path, jobs: int | None) -> Result:
        """Do the work, writing any files to `folder`."""
        raise NotImplementedError

    @classmethod
    def make_together(cls, steps: Sequence[Self], folders: Sequence[Path], jobs: int | None) -> list[Result]:
        """Do those steps of one `batch` that are not done yet."""
        return [step.make(folder, jobs) for step, folder in zip(steps, folders, strict=True)]

    @property
    def batch(self) -> str:
        return self.key

    @property
    def key(self) -> str:
        return self._identity[0]

    @property
    def needs(self) -> list["Step"]:
        return self._identity[1]

    @property
    def folder(self) -> Path:
        """Where the result is kept. It exists only once the step is done."""
        return self.cache.folder / type(self).__name__.lower() / self.key

    def result(self) -> Result:
        return load_arrays(self.folder / _RESULT_FILE)

    @functools.cached_property
    def _identity(self) -> tuple[str, list["Step"]]:
        needs = []

        def described(value: Any) -> object:
            if isinstance(value, Step) and value is not self:
                needs.append(value)
                return value.key
            if dataclasses.is_dataclass(value):
                fields = [each.name for each in dataclasses.fields(value) if each.compare]
                return [type(value).__name__, *(getattr(value, name) for name in fields)]
            return msgspec.to_builtins(value)

        return fingerprints.of_text(json.dumps(self, default=described))[:32], needs


def complete(steps: Iterable[Step], jobs: int | None) -> Counter[str]:
    """Do what is missing of `steps` and of what they need. Returns how many of each kind that was."""
    depths: dict[str, int] = {}
    stages: dict[tuple[int, str], dict[str, list[Step]]] = defaultdict(lambda: defaultdict(list))

    def depth_of(step: Step) -> int:
        if step.key not in depths:
            depths[step.key] = 0
            if not step.folder.exists():
                depths[step.key] = 1 + max(map(depth_of, step.needs), default=0)
                stages[depths[step.key], step.label][step.batch].append(step)
        return depths[step.key]

    for step in steps:
        depth_of(step)
    done: Counter[str] = Counter()
    for (_, label), by_batch in sorted(stages.items()):
        batches, workers, inner_jobs = list(by_batch.values()), Workers(jobs), 1
        if batches[0][0].spreads_itself and (on_cluster() or len(batches) < workers.count):
            workers, inner_jobs = Workers(1), workers.count
        for caught in workers.map(functools.partial(_do_and_report, inner_jobs), batches, label):
            for warning in caught:
                warnings.warn(warning, stacklevel=2)
        done.update(type(step).__name__.lower() for batch in batches for step in batch)
    return done


class _NoTerminal(io.TextIOBase):
    """Makes a step's own progress plain lines, since several bars would overwrite each other."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        return self._stream.write(text)


def _do_and_report(jobs: int, steps: list[Step]) -> list[Warning | str]:
    """Do the steps, and return their warnings, which a worker has nobody to show to."""
    with warnings.catch_warnings(record=True) as caught, ExitStack() as stack:
        if sys.stderr.isatty():
            stack.enter_context(redirect_stderr(cast(TextIO, _NoTerminal(sys.stderr))))
        _do(jobs, steps)
    return [each.message for each in caught]


def _do(jobs: int, steps: list[Step]) -> None:
    """Make and store steps. Each appears whole or not at all, so a run may be killed, or share its cache."""
    with steps[0].cache.scratch() as scratch:
        folders = [Path(scratch, step.key) for step in steps]
        for folder in folders:
            folder.mkdir()
        results = steps[0].make_together(steps, folders, jobs)
        steps[0].cache.require_same_code()
        for step, folder, result in zip(steps, folders, results, strict=True):
            save_arrays(folder / _RESULT_FILE, *result)
            for file in filter(Path.is_file, folder.iterdir()):
                flush(file)
            step.folder.parent.mkdir(exist_ok=True)
            try:
                folder.rename(step.folder)
            except OSError:
                if not step.folder.exists():
                    raise
