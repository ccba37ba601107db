"""The profile as its owner and plugins use it. docs/guides/profile.md is the guide."""

import functools
import os
import threading
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from rerank.contract.profile import Choices, Forgotten, LearnedWord
from rerank.errors import RerankError
from rerank.profile.view import StoredView
from rerank.text.controls import storable
from rerank.text.tokens import EMOJI, Tokeniser
from rerank.text.vocabulary import Vocabulary

if TYPE_CHECKING:
    from sqlite3 import Connection

    from rerank.profile.database import Database
    from rerank.profile.learning import Learner
    from rerank.profile.update import ProfileUpdate

ProfileSource = str | os.PathLike[str] | None

LONGEST_LEARNED = 20_000_000
LONGEST_ENTRY = 1000
"""In code points: of one text to learn, and of a word, phrase or expansion that is named."""

_NO_FILE = (0, 0)
_CHOICES = """
    SELECT 'settings', * FROM settings UNION ALL SELECT 'rules', key, allowed FROM rules
    UNION ALL SELECT 'spellings', key, coalesce(nullif(spelling, ''), key) FROM rules WHERE allowed
    UNION ALL SELECT 'shortcuts', * FROM shortcuts UNION ALL SELECT 'settings', '', 0
"""
"""The last row tells an empty profile from one that could not be read."""


class Profile(StoredView):
    """A person's words and choices. Threads and processes can share one file; with no path, it is in memory.

    SQLite and the code that learns are imported when first needed, to keep starting quick.
    """

    def __init__(self, path: ProfileSource, vocabulary: Vocabulary) -> None:
        self.path = None if path is None else _checked_path(path)
        self.choices = Choices()
        self._vocabulary = vocabulary
        self._tokeniser = Tokeniser(vocabulary.language)
        self._language = vocabulary.language
        self._lock = threading.RLock()
        self._opened: Database | None = None
        self._version = _NO_FILE
        self.refresh()

    def refresh(self) -> Choices:
        """Take in what any process has changed. The predictor does this once at each call."""
        if self.path or self._opened:
            with self._lock:
                while (version := self._database.version()) and version != self._version:
                    # A failed read must not lift a block or end private mode.
                    if (rows := self._database.read(_CHOICES)) or version == _NO_FILE:
                        self.choices = _choices_from(rows, opening=version[0])
                    self._version = version
        return self.choices

    def join(self, other: "Profile") -> None:
        """Use the database of another model's profile from now on, and keep this one's language.

        With no file, each would have its own words and its own private mode. With one, a second connection
        would keep Windows from setting a damaged file aside.
        """
        self.close()
        self.path, self._opened, self._version = other.path, other._database, (-1, -1)
        self.refresh()

    def learn(self, text: str) -> None:
        if _has_words(text) and not self.refresh().private:
            self.write(functools.partial(self._learner().learn, text=text))

    def unlearn(self, text: str) -> bool:
        """Take back one `learn` of this text. False, with no change, if it was evidently never learned."""
        if not (_has_words(text) and self._exists()):
            return False
        if found := self._database.write(functools.partial(self._learner().unlearn, text=text)):
            self._database.scrub()
        return found

    def forget(self, word: str) -> Forgotten:
        from rerank.profile.forgetting import forget

        text = _spelling(word)
        if not (self._tokeniser.tokens(text) and self._exists()):
            return Forgotten([], [])
        gone = self._database.write(
            lambda connection: forget(connection, text, self._tokeniser, self._vocabulary)
        )
        self._database.scrub()
        return gone

    def block(self, word: str) -> None:
        self._put("rules", self._key(word), False, "")

    def allow(self, word: str) -> None:
        self._put("rules", self._key(word), True, _spelling(word))

    def set_shortcut(self, shortcut: str, expansion: str | None) -> None:
        """Offer `expansion` when `shortcut` has been typed. None removes it."""
        key = self._key(shortcut)
        if " " in key:
            raise RerankError("A shortcut cannot hold a space. Write it as one word.")
        if expansion is not None:
            self._put("shortcuts", key, _checked_entry(expansion))
        elif key in self.refresh().shortcuts:
            self.write(lambda connection: connection.execute("DELETE FROM shortcuts WHERE key = ?", [key]))
            self._database.scrub()

    def set_modes(self, *, private: bool | None = None, known_words: bool | None = None) -> None:
        """Switch private mode, which learns nothing, or known-words mode, which learns no new word."""
        for name, value in (("private", private), ("known_words", known_words)):
            if value is not None:
                self._put("settings", name, bool(value))

    def erase(self) -> None:
        """Remove everything but the modes, from the file's bytes too."""
        from rerank.profile import changes

        if self._exists():
            self.write(changes.erase)
            self._database.scrub()

    def close(self) -> None:
        """Let go of the file, which is opened again if it is needed. Nothing is lost without this."""
        if self.path:
            self._database.close()

    def words(self, since: int = 0) -> list[LearnedWord]:
        self.refresh()
        return super().words(since)

    def learned_words(self) -> list[LearnedWord]:
        """The words of every language, most used first."""
        self.refresh()
        return sorted(self._words_of_every_language(), key=lambda word: -word.uses)

    def learned_phrases(self, limit: int) -> list[tuple[str, int]]:
        """The text and count of the sentences of every language, most used first."""
        self.refresh()
        return self._phrases_of_every_language(limit)

    def new_update(self) -> "ProfileUpdate":
        """An empty update. This, `rows` and `write` serve `rerank profile import`, and are not public."""
        return self._learner().new_update(self._read)

    def rows(self, table: str, columns: Sequence[str]) -> list[Any]:
        return self._database.read(f"SELECT {', '.join(columns)} FROM {table}", strict=True)

    def write(self, change: "Callable[[Connection], object]") -> None:
        self._database.write(change)

    @property
    def _database(self) -> "Database":
        if self._opened is None:
            from rerank.profile.database import Database

            with self._lock:
                self._opened = self._opened or Database(self.path)
        return self._opened

    def _exists(self) -> bool:
        return self.path is None or self.path.exists()

    def _read(self, query: str, values: Sequence[object] = ()) -> list[Any]:
        return self._opened.read(query, values) if self._opened else []

    def _learner(self) -> "Learner":
        from rerank.profile.learning import Learner

        return Learner(self._tokeniser, self._vocabulary, self.refresh())

    def _put(self, table: str, *row: str | int) -> None:
        from rerank.profile import changes

        self.write(lambda connection: changes.put(connection, table, *row))

    def _key(self, word: str) -> str:
        return self._language.fold(_spelling(word))


def _has_words(text: str) -> bool:
    if not isinstance(text, str):
        raise RerankError("The text must be a str. Decode it first.")
    if len(text) > LONGEST_LEARNED:
        raise RerankError(f"The text is over {LONGEST_LEARNED:,} characters. Learn it in parts.")
    return any(map(str.isalnum, text)) or bool(EMOJI.search(text))


def _spelling(word: str) -> str:
    return _checked_entry(" ".join(storable(_checked_entry(word)).split()))


def _checked_entry(text: str) -> str:
    if not isinstance(text, str) or not text.strip() or len(text) > LONGEST_ENTRY:
        raise RerankError(f"Give a word or phrase, as a str of 1 to {LONGEST_ENTRY:,} characters.")
    if any(character == "\0" or "\ud800" <= character <= "\udfff" for character in text):
        raise RerankError("The word holds a null or half a surrogate pair. Give whole characters.")
    return text.strip()


def _checked_path(path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise RerankError("The profile must be the path of a file, such as me.db.")
    # Resolved now, so that a later change of directory does not lose it.
    resolved = Path(os.path.realpath(Path(path).expanduser()))
    if os.path.exists(resolved) and not resolved.is_file():  # noqa: PTH110 (pathlib raises without permission)
        raise RerankError(f"{path} is a folder or a device. Name a file for the profile, such as me.db.")
    return resolved


def _choices_from(rows: Iterable[tuple[str, str, Any]], opening: int) -> Choices:
    """The choices in the `rows` that answer `_CHOICES`. `opening` changes if the file is replaced."""
    tables: dict[str, dict[str, Any]] = {"settings": {}, "rules": {}, "spellings": {}, "shortcuts": {}}
    for table, key, value in rows:
        tables[table][key] = value
    settings, rules = tables["settings"], tables["rules"]
    return Choices(
        blocked=frozenset(key for key, allowed in rules.items() if not allowed),
        allowed=frozenset(key for key, allowed in rules.items() if allowed),
        shortcuts=MappingProxyType(tables["shortcuts"]),
        private=bool(settings.get("private")),
        known_words=bool(settings.get("known_words")),
        epoch=(opening, settings.get("epoch", 0)),
        spellings=MappingProxyType(tables["spellings"]),
    )
