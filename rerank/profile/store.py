"""The profile as its owner and plugins use it. docs/guides/profile.md is the guide."""

import os
import threading
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from rerank.contract.profile import Choices, Forgotten, LearnedWord, ProfileView
from rerank.errors import RerankError
from rerank.profile.keys import CONTEXT_TOKENS, SENTENCE_START, phrase_key
from rerank.text.language import standard_form
from rerank.text.tokens import Token, Tokeniser
from rerank.text.vocabulary import Vocabulary

if TYPE_CHECKING:
    from sqlite3 import Connection

    from rerank.profile.database import Database
    from rerank.profile.update import ProfileUpdate

ProfileSource = str | os.PathLike[str] | None

LONGEST_LEARNED = 20_000_000
LONGEST_ENTRY = 1000
"""In code points: of one text to learn, and of a word, phrase or expansion that is named."""

_NO_FILE = (0, 0)
_CHOICES = """
    SELECT 'settings', * FROM settings UNION ALL SELECT 'rules', * FROM rules
    UNION ALL SELECT 'shortcuts', * FROM shortcuts UNION ALL SELECT 'settings', '', 0
"""
"""The last row tells an empty profile from one that could not be read."""
_FOLLOWERS = "SELECT key, count FROM ngrams WHERE context = ? ORDER BY count DESC, last DESC LIMIT ?"
_PHRASES = "SELECT key, text, count, last FROM phrases WHERE key > ? AND key < ? LIMIT ?"
_REPEATED_PHRASES = """
    SELECT key, text, count, last FROM phrases WHERE key IN (
        SELECT key FROM phrases INDEXED BY repeated_phrases WHERE key > ? AND key < ? AND count > 1
        ORDER BY count DESC, last DESC LIMIT ?
    )
"""
_FAVOURITE_PHRASES = """
    SELECT key, text, count, last FROM phrases WHERE count > 1 ORDER BY count DESC, last DESC LIMIT ?
"""


class Profile(ProfileView):
    """A person's words and choices. Threads and processes can share one file; with no path, it is in memory.

    SQLite and the code that learns are imported when first needed, to keep starting quick.
    """

    def __init__(self, path: ProfileSource, vocabulary: Vocabulary) -> None:
        self.path = None if path is None else _checked_path(path)
        self.choices = Choices()
        self._vocabulary = vocabulary
        self._tokeniser = Tokeniser(vocabulary.language)
        self._fold = vocabulary.language.fold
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

    def learn(self, text: str) -> None:
        from rerank.profile import changes

        if not isinstance(text, str):
            raise RerankError("The text must be a str. Decode it first.")
        if len(text) > LONGEST_LEARNED:
            raise RerankError(f"The text is over {LONGEST_LEARNED:,} characters. Learn it in parts.")
        if not self.refresh().private:
            update = self.new_update()
            update.read(text)
            if update.words:
                self.write(lambda connection: changes.add(connection, update))

    def unlearn(self, text: str) -> bool:
        from rerank.profile import changes

        self.refresh()
        update, done = self.new_update(), []
        update.read(text)
        if update.words and self._exists():
            self.write(lambda connection: done.append(changes.subtract(connection, update)))
        if any(done):
            self._database.scrub()
        return any(done)

    def learned_phrases(self, limit: int) -> list[tuple[str, int]]:
        """The text and count of each learned sentence, most used first."""
        self.refresh()
        return self._database.read(
            "SELECT text, count FROM phrases ORDER BY count DESC, last DESC LIMIT ?", [limit]
        )

    def forget(self, word: str) -> Forgotten:
        from rerank.profile import changes

        runs, reader = self._key(word).split(), self.new_update()
        units = [unit for run in runs for unit in reader.units(run)]
        tokens = self._tokeniser.tokens(" ".join(runs))
        gone = Forgotten([], [])
        if tokens and self._exists():
            keys = [self._fold(unit.text) for unit in units]
            phrase = phrase_key(tokens, self._fold)
            self.write(lambda connection: changes.remove(connection, keys, phrase, gone))
            self._database.scrub()
        return gone

    def block(self, word: str) -> None:
        self._put("rules", self._key(word), False)

    def allow(self, word: str) -> None:
        self._put("rules", self._key(word), True)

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
        if not self._opened:
            return []
        query = ("SELECT * FROM words WHERE last > ?", [since]) if since else ("SELECT * FROM words", [])
        return list(map(LearnedWord._make, self._opened.read(*query)))

    def word(self, key: str) -> LearnedWord | None:
        rows = self._opened.read("SELECT * FROM words WHERE key = ?", [key]) if self._opened else []
        return LearnedWord._make(rows[0]) if rows else None

    def contexts(self, tokens: Sequence[Token]) -> list[str]:
        keys = [SENTENCE_START, *(token.key for token in tokens[-CONTEXT_TOKENS:])][-CONTEXT_TOKENS:]
        return [" ".join(keys[-size:]) for size in range(1, len(keys) + 1)]

    def followers(self, context: str, limit: int) -> list[tuple[str, int]]:
        return self._database.read(_FOLLOWERS, [context, limit])

    def phrases(self, tokens: Sequence[Token], limit: int) -> list[tuple[str, str, int, int]]:
        begun = phrase_key(tokens, self._fold)
        span = [begun, begun + "\U0010ffff"]
        if not tokens:
            return self._database.read(_FAVOURITE_PHRASES, [limit])
        rows = self._database.read(_PHRASES, [*span, limit + 1])
        if len(rows) > limit:
            rows = self._database.read(_REPEATED_PHRASES, [*span, limit])
        return [(key[len(begun) :], text, count, last) for key, text, count, last in rows]

    def new_update(self) -> "ProfileUpdate":
        """An empty update. This, `rows` and `write` serve `rerank profile import`, and are not public."""
        from rerank.profile.update import ProfileUpdate

        return ProfileUpdate(
            self._tokeniser, self._vocabulary, self._is_known if self.choices.known_words else bool
        )

    def rows(self, table: str) -> list[Any]:
        return self._database.read(f"SELECT * FROM {table}", strict=True)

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

    def _is_known(self, key: str) -> bool:
        if self._vocabulary.id_of(key) or key in self.choices.allowed:
            return True
        return bool(self._database.read("SELECT 1 FROM words WHERE key = ? AND listed", [key]))

    def _put(self, table: str, key: str, value: Any) -> None:
        from rerank.profile import changes

        self.write(lambda connection: changes.put(connection, table, key, value))

    def _key(self, word: str) -> str:
        return self._fold(standard_form(" ".join(_checked_entry(word).split())))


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
    tables: dict[str, dict[str, Any]] = {"settings": {}, "rules": {}, "shortcuts": {}}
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
    )
