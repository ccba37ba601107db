"""The ways in which a profile's tables change. Each runs inside one transaction."""

import os
from typing import TYPE_CHECKING

from rerank.profile.codes import digest
from rerank.profile.keys import ANY_LANGUAGE
from rerank.profile.schema import TABLES
from rerank.profile.update import ProfileUpdate
from rerank.progress import show_progress

if TYPE_CHECKING:
    from sqlite3 import Connection

_ADD_WORD = """
    INSERT INTO words VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (key, language) DO UPDATE SET
        spelling = CASE WHEN votes > excluded.votes THEN spelling ELSE excluded.spelling END,
        votes = abs(excluded.votes + CASE WHEN spelling = excluded.spelling THEN votes ELSE -votes END),
        count = count + excluded.count, last = excluded.last, listed = listed OR excluded.listed
"""
_ADD_NGRAM = """
    INSERT INTO ngrams VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (context, key, language) DO UPDATE SET
        count = count + excluded.count, last = excluded.last, named = named + excluded.named
"""
_ADD_PHRASE = """
    INSERT INTO phrases VALUES (?, ?, ?, ?, ?) ON CONFLICT (key, language) DO UPDATE SET
        text = excluded.text, count = count + excluded.count, last = excluded.last
"""
_ADD_CODE = (
    "INSERT INTO codes VALUES (?, ?) ON CONFLICT (digest) DO UPDATE SET count = count + excluded.count"
)
_TAKE_VOTES = ", votes = max(0, votes + CASE WHEN spelling = ? THEN -1 ELSE 1 END * ?)"


def add(connection: "Connection", update: ProfileUpdate) -> None:
    """Add an update's counts. Each word gets a time later than any before, by which other processes find it."""
    now = connection.execute("SELECT coalesce(max(last), 0) FROM words").fetchone()[0]
    words = ((*word._replace(last=now + word.last), language) for (_, language), word in update.words.items())
    phrases = (
        (key, text, count, now + time, language)
        for (key, language), (text, count, time) in update.phrases.items()
    )
    ngrams = (
        (context, key, count, now + time, language, named)
        for (context, key, language), (count, time, named) in sorted(update.ngrams.items())
    )
    connection.executemany(_ADD_WORD, words)
    connection.executemany(_ADD_PHRASE, phrases)
    connection.executemany(_ADD_NGRAM, show_progress(ngrams, "Saving", len(update.ngrams)))
    connection.executemany(_ADD_CODE, _code_uses(update))


def subtract(connection: "Connection", update: ProfileUpdate) -> bool:
    """Take an update's counts away, if they are all there."""

    def take(table: str, where: str, row: tuple[str, ...], count: int, also: str = "", *more: object) -> bool:
        # Schema 1 noted no language, and only it can have stored an update that withholds nothing.
        for noted in (row[-1], ANY_LANGUAGE) if update.codes else (ANY_LANGUAGE,):
            place, key = f"WHERE {where} AND language = ?", [*row[:-1], noted]
            change = f"UPDATE {table} SET count = count - ?{also} {place} AND count >= ?"
            if connection.execute(change, [count, *more, *key, count]).rowcount:
                connection.execute(f"DELETE FROM {table} {place} AND count = 0", key)
                return True
        return False

    connection.execute("SAVEPOINT subtracting")
    found = (
        all(take("phrases", "key = ?", row, count) for row, (_, count, _) in update.phrases.items())
        and all(
            take("words", "key = ?", row, word.uses, _TAKE_VOTES, word.spelling, word.votes)
            for row, word in update.words.items()
        )
        and all(
            take("ngrams", "context = ? AND key = ?", row, count, ", named = max(0, named - ?)", named)
            for row, (count, _, named) in update.ngrams.items()
        )
    )
    uses = [(count, code) for code, count in _code_uses(update)]
    codes = connection.executemany("UPDATE codes SET count = count - ? WHERE digest = ?", uses)
    if not (found and (update.words or codes.rowcount > 0)):
        connection.execute("ROLLBACK TO subtracting")
        return False
    connection.execute("DELETE FROM codes WHERE count <= 0")
    begin_epoch(connection)
    return True


def erase(connection: "Connection") -> None:
    """Empty every table but that of the modes: erasing must not switch private mode off."""
    for table in TABLES:
        if table != "settings":
            connection.execute(f"DELETE FROM {table}")
    begin_epoch(connection)


def put(connection: "Connection", table: str, *row: str | int) -> None:
    connection.execute(f"INSERT OR REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def is_private(connection: "Connection") -> bool:
    """The mode as it is now. A rescue, or another process, may have switched it on since the last look."""
    return bool(connection.execute("SELECT 1 FROM settings WHERE name = 'private' AND value").fetchone())


def begin_epoch(connection: "Connection") -> None:
    put(connection, "settings", "epoch", int.from_bytes(os.urandom(6)))


def _code_uses(update: ProfileUpdate) -> list[tuple[int, int]]:
    return [(digest(key), count) for key, count in update.codes.uses.items()] if update.codes else []
