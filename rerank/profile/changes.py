"""The ways in which a profile's tables change. Each runs inside one transaction."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rerank.contract.profile import Forgotten
from rerank.profile.schema import TABLES
from rerank.profile.update import ProfileUpdate
from rerank.progress import show_progress

if TYPE_CHECKING:
    from sqlite3 import Connection

_ADD_WORD = """
    INSERT INTO words VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (key) DO UPDATE SET
        spelling = CASE WHEN votes > excluded.votes THEN spelling ELSE excluded.spelling END,
        votes = abs(excluded.votes + CASE WHEN spelling = excluded.spelling THEN votes ELSE -votes END),
        count = count + excluded.count, last = excluded.last, listed = listed OR excluded.listed
"""
_ADD_NGRAM = """
    INSERT INTO ngrams VALUES (?, ?, ?, ?) ON CONFLICT (context, key) DO UPDATE SET
        count = count + excluded.count, last = excluded.last
"""
_ADD_PHRASE = """
    INSERT INTO phrases VALUES (?, ?, ?, ?) ON CONFLICT (key) DO UPDATE SET
        text = excluded.text, count = count + excluded.count, last = excluded.last
"""


def add(connection: "Connection", update: ProfileUpdate) -> None:
    """Add an update's counts. Each word gets a time later than any before, by which other processes find it."""
    now = connection.execute("SELECT coalesce(max(last), 0) FROM words").fetchone()[0]
    connection.executemany(_ADD_WORD, (word._replace(last=now + word.last) for word in update.words.values()))
    connection.executemany(
        _ADD_PHRASE, ((key, text, count, now + time) for key, (text, count, time) in update.phrases.items())
    )
    ngrams = update.ngrams.items()
    rows = ((*ngram, count, now + time) for ngram, (count, time) in ngrams)
    connection.executemany(_ADD_NGRAM, show_progress(rows, "Saving", len(ngrams)))


def subtract(connection: "Connection", update: ProfileUpdate) -> bool:
    """Take an update's counts away, if they are all there."""
    rows = [("words", "key = ?", (key,), word.uses) for key, word in update.words.items()]
    rows += [("phrases", "key = ?", (key,), row[1]) for key, row in update.phrases.items()]
    rows += [("ngrams", "context = ? AND key = ?", key, row[0]) for key, row in update.ngrams.items()]
    for table, where, key, count in rows:
        if not connection.execute(
            f"SELECT 1 FROM {table} WHERE {where} AND count >= ?", [*key, count]
        ).fetchone():
            return False
    for table, where, key, count in rows:
        connection.execute(f"UPDATE {table} SET count = count - ? WHERE {where}", [count, *key])
        connection.execute(f"DELETE FROM {table} WHERE {where} AND count = 0", key)
    _begin_epoch(connection)
    return True


def remove(connection: "Connection", keys: Sequence[str], phrase_key: str, gone: Forgotten) -> None:
    """Delete a word and its possessive, or else several words where they stand together."""
    together = " ".join(keys)
    for key in (together, f"{together}'s"):
        gone.words.extend(
            row[0] for row in connection.execute("SELECT spelling FROM words WHERE key = ?", [key])
        )
        for table in ("words", "rules"):
            spared = "AND allowed" if table == "rules" else ""
            connection.execute(f"DELETE FROM {table} WHERE key = ? {spared}", [key])
        connection.execute(
            "DELETE FROM ngrams WHERE instr(' ' || context || ' ' || key || ' ', ?)", [f" {key} "]
        )
    for key in (phrase_key, f"{phrase_key[:-1]}'s "):
        rows = connection.execute(
            "DELETE FROM phrases WHERE instr(' ' || key, ?) RETURNING text", [f" {key}"]
        )
        gone.phrases.extend(row[0] for row in rows)
    _begin_epoch(connection)


def erase(connection: "Connection") -> None:
    """Empty every table but that of the modes: erasing must not switch private mode off."""
    for table in TABLES:
        if table != "settings":
            connection.execute(f"DELETE FROM {table}")
    _begin_epoch(connection)


def put(connection: "Connection", table: str, key: str, value: str | int) -> None:
    connection.execute(f"INSERT OR REPLACE INTO {table} VALUES (?, ?)", [key, value])


def _begin_epoch(connection: "Connection") -> None:
    put(connection, "settings", "epoch", int.from_bytes(os.urandom(6)))
