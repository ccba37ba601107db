"""Reading a profile in one language: its own rows, with those that belong to any."""

from collections.abc import Iterable, Sequence
from typing import Any

from rerank.contract.profile import LearnedWord, ProfileView
from rerank.profile.keys import CONTEXT_TOKENS, SENTENCE_START, merged, phrase_key
from rerank.text.language import Language
from rerank.text.tokens import Token

Phrase = tuple[str, str, int, int]

_OURS = "language IN (?, '')"
_WORDS = "SELECT key, spelling, votes, count, last, listed FROM words"
_FOLLOWERS = (
    f"SELECT key, count FROM ngrams WHERE context = ? AND {_OURS} ORDER BY count DESC, last DESC LIMIT ?"
)
_NAMES = (
    f"SELECT key, named FROM ngrams WHERE context = ? AND named > 0 AND 2 * named > count AND {_OURS} LIMIT ?"
)
_PHRASES = f"SELECT key, text, count, last FROM phrases WHERE {_OURS}"
_BEGUN_PHRASES = f"{_PHRASES} AND key > ? AND key < ? LIMIT ?"
# The + keeps SQLite to the index by key, which has only the phrases that begin so.
_REPEATED_PHRASES = f"""{_PHRASES} AND key IN (
    SELECT key FROM phrases WHERE {_OURS} AND key > ? AND key < ? AND count > 1
    ORDER BY +count DESC, last DESC LIMIT ?
)"""
_FAVOURITE_PHRASES = f"{_PHRASES} AND count > 1 ORDER BY count DESC, last DESC LIMIT ?"
_NEWEST_PHRASES = f"{_PHRASES} AND count = 1 ORDER BY last DESC LIMIT ?"
_ALL_PHRASES = "SELECT text, sum(count), max(last) FROM phrases GROUP BY key ORDER BY 2 DESC, 3 DESC LIMIT ?"


class StoredView(ProfileView):
    _language: Language

    def _read(self, query: str, values: Sequence[object] = ()) -> list[Any]:
        raise NotImplementedError

    def words(self, since: int = 0) -> list[LearnedWord]:
        changed = " AND key IN (SELECT key FROM words WHERE last > ?)" if since else ""
        values = [self._language.code, since] if since else [self._language.code]
        return _one_a_key(self._read(f"{_WORDS} WHERE {_OURS}{changed}", values))

    def word(self, key: str) -> LearnedWord | None:
        rows = self._read(f"{_WORDS} WHERE key = ? AND {_OURS}", [key, self._language.code])
        return _one_a_key(rows)[0] if rows else None

    def contexts(self, tokens: Sequence[Token]) -> list[str]:
        keys = [SENTENCE_START, *(token.key for token in tokens[-CONTEXT_TOKENS:])][-CONTEXT_TOKENS:]
        return [" ".join(keys[-size:]) for size in range(1, len(keys) + 1)]

    def followers(self, context: str, limit: int) -> list[tuple[str, int]]:
        counts: dict[str, int] = {}
        for key, count in self._read(_FOLLOWERS, [context, self._language.code, limit]):
            counts[key] = counts.get(key, 0) + count
        return list(counts.items())

    def names_after(self, context: str, limit: int) -> list[tuple[str, int]]:
        return self._read(_NAMES, [context, self._language.code, limit])

    def phrases(self, tokens: Sequence[Token], limit: int) -> list[Phrase]:
        code, begun = self._language.code, phrase_key(tokens, self._language.fold)
        if not tokens:
            return self._read(_FAVOURITE_PHRASES, [code, limit])
        span = [code, begun, begun + "\U0010ffff"]
        rows = self._read(_BEGUN_PHRASES, [*span, limit + 1])
        if len(rows) > limit:
            rows = self._read(_REPEATED_PHRASES, [code, *span, limit])
        return [(key[len(begun) :], text, count, last) for key, text, count, last in rows]

    def newest_phrases(self, limit: int) -> list[Phrase]:
        return self._read(_NEWEST_PHRASES, [self._language.code, limit])

    def _words_of_every_language(self) -> list[LearnedWord]:
        return _one_a_key(self._read(_WORDS))

    def _phrases_of_every_language(self, limit: int) -> list[tuple[str, int]]:
        return [(text, count) for text, count, _ in self._read(_ALL_PHRASES, [limit])]


def _one_a_key(rows: Iterable[Sequence[Any]]) -> list[LearnedWord]:
    words: dict[str, LearnedWord] = {}
    for word in map(LearnedWord._make, rows):
        other = words.get(word.key)
        words[word.key] = merged(*sorted((other, word), key=lambda each: each.last)) if other else word
    return list(words.values())
