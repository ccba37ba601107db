"""What happens when a plugin fails."""

import threading
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType

from rerank.errors import DamagedFileError, PluginError, RerankError, RerankWarning

_CALLERS = {"rerank", "pluggy", "runpy", "pkgutil", "importlib", "joblib", "concurrent", "contextlib"}
"""The packages through which a plugin's code is reached."""
_LONGEST_MESSAGE = 300


class BrokenContractError(Exception):
    """A plugin's answer is not what its protocol promises. The message holds none of the user's text."""


class Faults:
    """Reports plugins' failures: as errors in strict mode, and otherwise as one warning for each plugin."""

    def __init__(self, strict: bool) -> None:
        self._strict = strict
        self._reported: set[str] = set()
        self._lock = threading.Lock()

    def report(self, name: str, error: Exception) -> None:
        if self._strict:
            raise PluginError(f"Plugin {name!r} {explain(error)}. Mend it, or leave it out.") from error
        with self._lock:
            if name in self._reported:
                return
            self._reported.add(name)
        warnings.warn(f"Plugin {name!r} {describe(error)}. Going on without it.", RerankWarning, stacklevel=2)


@contextmanager
def blaming(name: str, when: str) -> Iterator[None]:
    """Turn what a plugin raises, at a time when nobody is typing, into an error for its author."""
    try:
        yield
    except RerankError:
        raise
    except Exception as error:
        raise PluginError(f"Plugin {name!r} {explain(error, when)}. Mend it.") from error


def describe(error: BaseException) -> str:
    """The exception's type and place, for while a person types. Its message may quote them, so it is left out."""
    if isinstance(error, BrokenContractError):
        return str(error)
    if isinstance(error, DamagedFileError):
        return f"cannot go on, as {error.args[0]} is damaged"
    if isinstance(error, ModuleNotFoundError):
        return f"needs the module {error.name}, which is not installed"
    return f"raised {type(error).__name__}{_place(error)}"


def explain(error: BaseException, when: str = "") -> str:
    """The exception's type, place and message, for a plugin's author."""
    described = f"{describe(error)} {when}".rstrip()
    message = " ".join(str(error).split()).rstrip(".")[:_LONGEST_MESSAGE]
    is_told = isinstance(error, BrokenContractError | DamagedFileError | ModuleNotFoundError)
    return described if is_told or not message else f"{described}: {message}"


def _place(error: BaseException) -> str:
    """The last line of the plugin's own that ran, and not that of a library which it called."""
    frames = list(traceback.walk_tb(error.__traceback__))
    if entered := next((frame for frame, _ in frames if _package(frame) not in _CALLERS), None):
        frames = [
            (frame, line)
            for frame, line in frames
            if _package(frame) == _package(entered) or _file(frame).parent == _file(entered).parent
        ]
    return f" at {_file(frames[-1][0]).name}, line {frames[-1][1]}" if frames else ""


def _package(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _file(frame: FrameType) -> Path:
    return Path(frame.f_code.co_filename)
