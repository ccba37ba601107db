"""Opening a profile's file, keeping its log short, and explaining its faults."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from rerank.errors import ProfileError, RerankError
from rerank.profile.schema import APPLICATION_ID, STEPS, VERSION
from rerank.text.file_uri import file_uri

PATIENCE_SECONDS = 30.0
"""How long a write waits for another process's."""

_REMEDIES = {
    sqlite3.SQLITE_FULL: "the disk is full. Free some space",
    sqlite3.SQLITE_IOERR: "the disk is full or failing. Free some space, or check the disk",
    sqlite3.SQLITE_READONLY: "it is read-only. Make it and its folder writable",
    sqlite3.SQLITE_CANTOPEN: "it cannot be opened. Check its permissions and its folder's",
    sqlite3.SQLITE_BUSY: "another program is holding it. Close that, or try again",
}


def connect(
    path: Path | None, mode: str = "mode=rw", patience: float = PATIENCE_SECONDS
) -> sqlite3.Connection:
    address = f"{file_uri(path)}?{mode}" if path else ":memory:"
    return sqlite3.connect(address, timeout=patience, isolation_level=None, check_same_thread=False, uri=True)


def open_writer(path: Path | None) -> sqlite3.Connection:
    """Creates the file and its tables if need be. Each commit is on the disk when it returns."""
    if path:
        _create_for_owner(path)
    connection = connect(path)
    try:
        version = schema_version(connection, path)
        _use_write_ahead_log(connection)
        for pragma in (
            "synchronous=FULL",
            "fullfsync=ON",
            "wal_autocheckpoint=0",
            "journal_size_limit=1000000",
        ):
            connection.execute(f"PRAGMA {pragma}")
        # No text is left in freed pages or temporary files.
        for pragma in ("secure_delete=ON", "temp_store=MEMORY", "cache_size=-64000"):
            connection.execute(f"PRAGMA {pragma}")
        if version < VERSION:
            _upgrade(connection, path)
    except BaseException:
        connection.close()
        raise
    return connection


@contextmanager
def transaction(connection: sqlite3.Connection) -> Iterator[None]:
    connection.execute("BEGIN IMMEDIATE")
    with connection:
        yield


def checkpoint(writer: sqlite3.Connection, path: Path) -> None:
    """Copy the log into the main file, which is then whole for those who back up only that.

    Before SQLite 3.51.3, a checkpoint that races another connection's commit can lose a later one (the
    WAL-reset bug). SQLite's automatic checkpoint holds no write lock, so this holds one. If the lock is taken,
    its holder does the copying.
    """
    with suppress(sqlite3.Error), closing(connect(path, patience=0)) as guard, transaction(guard):
        writer.execute("PRAGMA wal_checkpoint(PASSIVE)")


def empty_log(writer: sqlite3.Connection) -> bool:
    """Whether the log could be emptied. This kind of checkpoint takes the write lock, but waits for no other."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while writer.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]:
        if time.monotonic() > deadline:
            return False
        time.sleep(0.01)
    return True


def schema_version(connection: sqlite3.Connection, path: Path | None) -> int:
    """The file's schema version, 0 if empty. Another program's database, or a later rerank's, is refused."""
    application, version, tables = connection.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if application != APPLICATION_ID and tables:
        raise RerankError(
            f"{path} is another program's database, so it is left alone. "
            "Name another file; rerank profile import reads Presage's."
        )
    if version > VERSION:
        raise RerankError(
            f"{path} has schema version {version}, newer than this rerank reads. Upgrade rerank."
        )
    return int(version)


def explained(error: Exception, action: str, path: Path | None) -> ProfileError:
    """An error for the person. SQLite's own message is left out, because it can quote their text."""
    if isinstance(error, OSError):
        cause = f"{error.strerror}. Check the path, its permissions and the free space"
    else:
        cause = _REMEDIES.get(
            error_code(error), "it is out of reach or damaged. Check its drive, or restore a copy"
        )
    return ProfileError(f"Cannot {action} the profile {path or 'in memory'}: {cause}.")


def error_code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _create_for_owner(path: Path) -> None:
    """Create the file for its owner alone. SQLite gives its log the permissions of the main file."""
    path.parent.mkdir(0o700, parents=True, exist_ok=True)
    with suppress(FileExistsError):
        os.close(os.open(path, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600))
    if not os.access(path, os.W_OK):
        raise ProfileError(f"Cannot save to the profile {path}: {_REMEDIES[sqlite3.SQLITE_READONLY]}.")
    for file in (path, Path(f"{path}-wal"), Path(f"{path}-shm")):
        with suppress(OSError):  # Some file systems have no permissions.
            file.chmod(0o600)


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Switch to WAL, so that no write makes a reader wait. SQLite does not wait for this lock by itself."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            return
        except sqlite3.OperationalError as error:
            if error_code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.01)


def _upgrade(connection: sqlite3.Connection, path: Path | None) -> None:
    with transaction(connection):
        for step in STEPS[schema_version(connection, path) :]:
            for statement in step:
                connection.execute(statement)
        connection.execute(f"PRAGMA application_id={APPLICATION_ID}")
        connection.execute(f"PRAGMA user_version={VERSION}")
