"""What happens when a plugin fails."""

import threading
import warnings
from pathlib import Path

from rerank.errors import DamagedFileError, PluginError, RerankWarning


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
            raise PluginError(f"Plugin {name!r} {describe(error)}. Mend it, or leave it out.") from error
        with self._lock:
            if name in self._reported:
                return
            self._reported.add(name)
        warnings.warn(f"Plugin {name!r} {describe(error)}. Going on without it.", RerankWarning, stacklevel=2)


def describe(error: Exception) -> str:
    """The exception's type and place. Its message is left out, because it may quote what the user typed."""
    if isinstance(error, BrokenContractError):
        return str(error)
    if isinstance(error, DamagedFileError):
        return f"cannot go on, as {error.args[0]} is damaged"
    if isinstance(error, ModuleNotFoundError):
        return f"needs the module {error.name}, which is not installed"
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    place = f" at {Path(trace.tb_frame.f_code.co_filename).name}, line {trace.tb_lineno}" if trace else ""
    return f"raised {type(error).__name__}{place}"
