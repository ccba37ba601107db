"""Reading and writing a profile's file, whatever happens to it meanwhile."""

import os
import sqlite3
import threading
import time
import warnings
import weakref
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from rerank.errors import ProfileError, RerankWarning
from rerank.profile import connections, damage
from rerank.profile.schema import VERSION, VIEWS_OF_SCHEMA_1

_Result = TypeVar("_Result")

_FAULTS = (sqlite3.Error, OSError, UnicodeDecodeError)
_READ_PATIENCE_SECONDS = 1.0
_SECONDS_BETWEEN_LOOKS = 0.5
"""How often a reader checks that the path still names its file. A writer checks every time."""


class _Handle:
    """A connection, and which file it is to: the path can come to name another."""

    def __init__(
        self, connection: sqlite3.Connection, file: int | None, frozen_at: int | None = None
    ) -> None:
        self.connection = connection
        self.file = file
        self.frozen_at = frozen_at
        """Where the disk has no room or right for locks, the file is read without, until its time changes."""
        self.is_outdated = False
        """Whether the file had schema 1, and is read through views."""
        self.close = weakref.finalize(self, connection.close)

    def schema_version(self) -> int:
        return int(self.connection.execute("PRAGMA user_version").fetchone()[0])

    def prepare_to_read(self, version: int) -> None:
        for pragma in ("cache_size=-16000", "temp_store=MEMORY"):
            self.connection.execute(f"PRAGMA {pragma}")
        self.is_outdated = version < VERSION
        for view in VIEWS_OF_SCHEMA_1 if self.is_outdated else ():
            self.connection.execute(f"CREATE TEMP VIEW {view}")


class Database:
    """A profile's file. A failed read is a warning, a failed write a `ProfileError`. The first write makes it.

    Reads have a connection of their own, so that they never wait for a write. With no path, all is in memory.
    """

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._name = str(path)
        self._reader: _Handle | None = None
        self._writer: _Handle | None = None
        self._writing = threading.RLock()
        self._reading = threading.RLock() if path else self._writing
        self._readers_opened = 0
        self._next_look = 0.0
        self._warned: set[str] = set()

    def version(self) -> tuple[int, int] | None:
        """A value that changes when any process has written; None while unreadable. Costs two system calls."""
        with self._reading:
            if self._path is None:
                return 0, self._writer.connection.total_changes if self._writer else 0
            try:
                reader = self._current_reader(self._path)
                if reader is None:
                    return 0, 0
                return self._readers_opened, reader.connection.execute("PRAGMA data_version").fetchone()[0]
            except _FAULTS as error:
                return self.version() if self._recovered_reading(error) else None

    def read(self, query: str, values: Sequence[object] = (), strict: bool = False) -> list[Any]:
        """Query the file that `version` last found. With `strict`, a failure is an error."""
        with self._reading:
            handle = self._reader if self._path else self._writer
            try:
                return handle.connection.execute(query, values).fetchall() if handle else []
            except _FAULTS as error:
                if strict:
                    raise connections.explained(error, "read", self._path) from None
                self._recovered_reading(error)
                return []

    def write(self, change: Callable[[sqlite3.Connection], _Result]) -> _Result:
        """Make all of a change or none of it. It is on the disk when this returns."""
        try:
            file = self._file()
            try:
                return self._commit(change)
            except _FAULTS as error:
                if not self._replaced_if_damaged(error, file):
                    raise
            return self._commit(change)
        except _FAULTS as error:
            raise connections.explained(error, "save to", self._path) from None

    def scrub(self) -> None:
        """Rewrite the file and empty its log: deleted rows can linger in both. Takes time by the file's size."""
        with self._writing:
            try:
                connection = self._current_writer()
                connection.execute("VACUUM")
                if not connections.empty_log(connection):
                    raise ProfileError(f"Another program is reading {self._path}. Close it, and try again.")
            except _FAULTS as error:
                raise connections.explained(error, "wipe deleted words from", self._path) from None

    def close(self) -> None:
        with self._reading, self._writing:
            for handle in filter(None, (self._reader, self._writer)):
                handle.close()
            self._reader = self._writer = None

    def _commit(self, change: Callable[[sqlite3.Connection], _Result]) -> _Result:
        with self._writing:
            connection = self._current_writer()
            with connections.transaction(connection):
                result = change(connection)
            if self._path:
                connections.checkpoint(connection, self._path)
            self._next_look = 0.0
            return result

    def _status(self) -> os.stat_result | None:
        try:
            return os.stat(self._name) if self._path else None  # noqa: PTH116 (pathlib doubles the time)
        except (FileNotFoundError, NotADirectoryError):
            return None

    def _file(self) -> int | None:
        return status.st_ino if (status := self._status()) else None

    def _current_writer(self) -> sqlite3.Connection:
        if self._writer and self._writer.file != self._file():
            self._writer.close()
            self._writer = None
        self._writer = self._writer or _Handle(connections.open_writer(self._path), self._file())
        return self._writer.connection

    def _current_reader(self, path: Path) -> _Handle | None:
        if self._reader and self._reader.is_outdated and self._reader.schema_version() == VERSION:
            self._drop_reader()
        if self._reader and time.monotonic() < self._next_look:
            return self._reader
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        status = self._status()
        if reader := self._reader:
            if status and reader.file == status.st_ino and reader.frozen_at in (None, status.st_mtime_ns):
                return reader
            self._drop_reader()
        if status and status.st_size:
            self._readers_opened += 1
            self._open_reader(path, status)
        return self._reader

    def _open_reader(self, path: Path, status: os.stat_result) -> None:
        # Opening a read-only file with locks would leave a read-only log behind, to block later writes.
        lockable = os.access(path, os.W_OK) or Path(f"{path}-wal").exists()
        for frozen_at in (None, status.st_mtime_ns) if lockable else (status.st_mtime_ns,):
            mode = "immutable=1" if frozen_at else "mode=rw"
            handle = _Handle(
                connections.connect(path, mode, _READ_PATIENCE_SECONDS), status.st_ino, frozen_at
            )
            try:
                if version := connections.schema_version(handle.connection, path):
                    handle.prepare_to_read(version)
                    self._reader = handle
                else:
                    handle.close()
                return
            except _FAULTS as error:
                handle.close()
                if frozen_at or damage.is_damaged(path, error):
                    raise

    def _drop_reader(self) -> None:
        if self._reader:
            self._reader.close()
        self._reader = None

    def _recovered_reading(self, error: Exception) -> bool:
        with suppress(OSError):
            if self._replaced_if_damaged(error, self._reader.file if self._reader else self._file()):
                return True
        self._warn(f"{connections.explained(error, 'read', self._path)} Going on without it.")
        return False

    def _replaced_if_damaged(self, error: Exception, file: int | None) -> bool:
        """Set aside and rescue the `file` that gave an error, if it is damaged. Says if it was replaced."""
        if self._path is None or file is None or not os.access(self._path, os.W_OK):
            return False
        with self._reading:
            is_damaged = file == self._file() and damage.is_damaged(self._path, error)
            if file != self._file():  # Another thread or process has replaced it.
                self._drop_reader()
                return True
            if not is_damaged:
                return False
            with self._writing:
                self.close()  # Windows renames no open file.
                aside, has_modes = damage.set_aside(self._path), True
                with suppress(ProfileError, *_FAULTS):
                    has_modes = self._commit(lambda writer: damage.rescue(aside, writer))
        private = "" if has_modes else " Its modes were lost, so private mode is on until you switch it off."
        self._warn(
            f"The profile {self._path} is damaged, and was set aside as {aside.name}. Going on with "
            f"what could be rescued; to get the rest back, import an export.{private}"
        )
        return True

    def _warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(message, RerankWarning, stacklevel=2)
