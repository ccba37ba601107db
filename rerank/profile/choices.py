"""What a person has decided, as it stood at one moment."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

QUERY = """
    SELECT 'settings', * FROM settings UNION ALL SELECT 'rules', * FROM rules
    UNION ALL SELECT 'shortcuts', * FROM shortcuts UNION ALL SELECT 'settings', '', 0
"""
"""The last row tells an empty profile from one that could not be read."""


class Choices(NamedTuple):
    """A profile makes a new one whenever anything in it changes, so `is` tells whether a cache is good."""

    blocked: frozenset[str] = frozenset()
    allowed: frozenset[str] = frozenset()
    shortcuts: Mapping[str, str] = MappingProxyType({})
    private: bool = False
    known_words: bool = False
    epoch: tuple[int, int] = (0, 0)
    """While this stays the same, words have only been added or used again."""

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[str, str, Any]], opening: int) -> "Choices":
        """`rows` answer `QUERY`, and `opening` changes if the file is replaced."""
        tables: dict[str, dict[str, Any]] = {"settings": {}, "rules": {}, "shortcuts": {}}
        for table, key, value in rows:
            tables[table][key] = value
        settings, rules = tables["settings"], tables["rules"]
        return cls(
            blocked=frozenset(key for key, allowed in rules.items() if not allowed),
            allowed=frozenset(key for key, allowed in rules.items() if allowed),
            shortcuts=MappingProxyType(tables["shortcuts"]),
            private=bool(settings.get("private")),
            known_words=bool(settings.get("known_words")),
            epoch=(opening, settings.get("epoch", 0)),
        )
