"""Progress of long work, on standard error, for those who ask for it."""

import os
import sys
import time
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")

_SWITCH = "RERANK_PROGRESS"
"""An environment variable, so that worker processes inherit it."""
_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_LOG_LINES = 10.0


def show_progress(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """Yield `items`, with a bar on a terminal and an occasional line elsewhere. Quick work shows nothing.

    It shows under the `rerank` command, with `RERANK_PROGRESS=1`, and where the running script itself calls this.
    """
    by_script = sys._getframe(1).f_globals.get("__name__") == "__main__"
    asked = (os.environ.get(_SWITCH) or str(int(by_script))) != "0"
    return _shown(items, label, total) if asked else iter(items)


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show progress inside the block, unless the environment says otherwise."""
    if _SWITCH in os.environ:
        yield
        return
    os.environ[_SWITCH] = "1"
    try:
        yield
    finally:
        os.environ.pop(_SWITCH, None)


def _shown(items: Iterable[Item], label: str, total: int | None) -> Iterator[Item]:
    label = "".join(filter(str.isprintable, label))
    if total is None and isinstance(items, Sized):
        total = len(items)
    remaining = iter(items)
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    due = time.monotonic() + (_QUIET_SECONDS if on_terminal else _SECONDS_BETWEEN_LOG_LINES)
    for done, item in enumerate(remaining, 1):
        yield item
        if time.monotonic() < due:
            continue
        if on_terminal:
            yield from _with_bar(remaining, label, done, total)
            return
        print(f"{label}: {done:,}" + (f" of {total:,}" if total else ""), file=sys.stderr, flush=True)
        due = time.monotonic() + _SECONDS_BETWEEN_LOG_LINES


def _with_bar(items: Iterator[Item], label: str, done: int, total: int | None) -> Iterator[Item]:
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(label), total=total, completed=done)
        for item in items:
            yield item
            bar.advance(task)
