"""Making sure that a profile's file is damaged, setting it aside, and rescuing what it holds."""

import os
import sqlite3
import time
from contextlib import closing, suppress
from pathlib import Path

from rerank.profile.connections import connect, error_code
from rerank.profile.schema import STEPS

_WORTH_A_PAUSE = ("settings", "rules", "shortcuts", "words")
"""What is rescued from a damaged file. The other tables can be large, and typing fills them again."""
_COLUMNS = """
    SELECT tables.name, columns.name FROM sqlite_master AS tables, pragma_table_info(tables.name) AS columns
    WHERE tables.type = 'table'
"""
_PATIENCE_SECONDS = 1.0


def is_damaged(path: Path, error: Exception) -> bool:
    """Whether an error came from damage, as a second look at the file must confirm. One out of reach is not."""
    if _is_bad_text(error):
        return True
    if not (_is_bad_structure(error) or error_code(error) == sqlite3.SQLITE_ERROR):
        return False
    try:
        with closing(connect(path, patience=_PATIENCE_SECONDS)) as connection:
            connection.execute("BEGIN")
            if connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
                return True
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            return not _columns_of(version) <= set(connection.execute(_COLUMNS))
    except (sqlite3.Error, UnicodeDecodeError) as second:
        return _is_bad_text(second) or _is_bad_structure(second)


def set_aside(path: Path) -> Path:
    """Rename a closed file, and then its log, so that both stay if another program holds the file."""
    aside = path.with_name(f"{path.name}.damaged-{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(2).hex()}")
    path.rename(aside)
    with suppress(FileNotFoundError):
        Path(f"{path}-wal").rename(f"{aside}-wal")
    Path(f"{path}-shm").unlink(missing_ok=True)  # The log's index is derived, and must not serve a new file.
    return aside


def rescue(damaged: Path, writer: sqlite3.Connection) -> bool:
    """Copy what can be read, and say whether the modes could. If not, the new profile is private."""
    with closing(connect(damaged, "immutable=1")) as source:
        with suppress(sqlite3.Error):
            source.execute("PRAGMA writable_schema=ON")  # Lets a file that was cut short be read.
        whole = {table: _copy(table, source, writer) for table in _WORTH_A_PAUSE}
        if not whole["settings"]:
            writer.execute("INSERT OR IGNORE INTO settings VALUES ('private', 1)")
    return whole["settings"]


def _copy(table: str, source: sqlite3.Connection, writer: sqlite3.Connection) -> bool:
    """Copy a table from both its ends, as far as it can be read, and say whether that was all of it."""
    kinds = [str if column[2] == "TEXT" else int for column in writer.execute(f"PRAGMA table_info({table})")]
    insert = f"INSERT OR IGNORE INTO {table} VALUES ({', '.join('?' * len(kinds))})"
    whole = True
    for direction in ("ASC", "DESC"):
        try:
            for row in source.execute(f"SELECT * FROM {table} ORDER BY 1 {direction}"):
                filled = (*row, "")[: len(kinds)]  # Schema 1 may lack the last column.
                if list(map(type, filled)) == kinds:
                    writer.execute(insert, filled)
                else:
                    whole = False
        except (sqlite3.Error, UnicodeDecodeError):
            whole = False
    return whole


def _is_bad_text(error: Exception) -> bool:
    """Python reports bad UTF-8 in a row by an error with no code."""
    return isinstance(error, UnicodeDecodeError) or "Could not decode to UTF-8" in str(error)


def _is_bad_structure(error: Exception) -> bool:
    signs = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
    return error_code(error) in signs or str(error) == "unsupported file format"


def _columns_of(version: int) -> set[tuple[str, str]]:
    with closing(connect(None)) as healthy:
        for step in STEPS[:version]:
            for statement in step:
                healthy.execute(statement)
        return set(healthy.execute(_COLUMNS))
