"""Removing one thing from every table and language: a word, a name, a number, an address or a phrase."""

from collections.abc import Sequence
from sqlite3 import Connection

import regex

from rerank.contract.profile import Forgotten
from rerank.profile import changes
from rerank.profile.codes import digest
from rerank.profile.secrets import code_key
from rerank.text.tokens import Token, Tokeniser
from rerank.text.vocabulary import Vocabulary

_LONG_NUMBER = regex.compile(r"[+(]*(?:\d[ ().-]*){7,}")
_ALPHANUMERIC = r"[\p{L}\p{M}\p{N}]"
_NGRAM = "context || ' ' || key"


def forget(connection: Connection, text: str, tokeniser: Tokeniser, vocabulary: Vocabulary) -> Forgotten:
    """Remove every row that holds `text`. Separate words of a phrase stay; the parts of one thing do not."""
    gone = Forgotten([], [])
    key = tokeniser.language.fold(text)
    is_one_thing = " " not in key or _LONG_NUMBER.fullmatch(key)
    parts = _stored_parts(connection, tokeniser.tokens(key), vocabulary) if is_one_thing else []
    for thing in (key, *parts):
        _remove(connection, thing, tokeniser, gone)
    was_waiting = connection.execute("DELETE FROM codes WHERE digest = ?", [digest(code_key(key))]).rowcount
    changes.begin_epoch(connection)
    words = gone.words or [text] * was_waiting
    return Forgotten(list(dict.fromkeys(words)), list(dict.fromkeys(gone.phrases)))


def _stored_parts(connection: Connection, tokens: Sequence[Token], vocabulary: Vocabulary) -> list[str]:
    """The parts, if they were learned one by one, but for the model's words that were also used elsewhere."""

    def total(table: str, where: str, *values: str) -> int:
        return int(
            connection.execute(f"SELECT total(count) FROM {table} WHERE {where}", values).fetchone()[0]
        )

    places = [at for at, token in enumerate(tokens) if token.text[0].isalnum()]
    links = (
        total("ngrams", "context = ? AND key = ?", tokens[at - 1].key, tokens[at].text) for at in places[1:]
    )
    together = min(links, default=0)
    parts = [tokens[at].text for at in places] if together else []
    return [
        part for part in parts if not vocabulary.id_of(part) or total("words", "key = ?", part) <= together
    ]


def _remove(connection: Connection, key: str, tokeniser: Tokeniser, gone: Forgotten) -> None:
    pieces = [token.text for token in tokeniser.tokens(key)]
    if _LONG_NUMBER.fullmatch(key):  # However it was grouped.
        pieces = list(code_key(key))
        body = "[ ().-]*".join(pieces)
    else:  # An n-gram has spaces between its tokens, where a phrase's text may have none.
        body = " ".join(
            " ?".join(regex.escape(token.text) for token in tokeniser.tokens(run)) for run in key.split()
        )
    before = rf"(?<!{_ALPHANUMERIC}|<)" * pieces[0][0].isalnum()
    after = rf"(?:'s)?(?!'?{_ALPHANUMERIC})" * pieces[-1][0].isalnum()
    pattern, fold = regex.compile(before + body + after), tokeniser.language.fold
    connection.create_function("holds", 1, lambda text: bool(pattern.search(fold(str(text)))))

    def delete(table: str, keyed: str, matched: str, shown: str) -> list[str]:
        rows, clue = f"FROM {table} WHERE instr({keyed}, ?) AND {matched}", [max(pieces, key=len)]
        found = [text for (text,) in connection.execute(f"SELECT {shown} {rows}", clue)] if shown else []
        connection.execute(f"DELETE {rows}", clue)
        return found

    gone.words.extend(delete("words", "key", "holds(key)", "spelling"))
    gone.words.extend(delete("rules", "key", "allowed AND holds(key)", "coalesce(nullif(spelling, ''), key)"))
    gone.phrases.extend(delete("phrases", "key", "holds(text)", "text"))
    delete("ngrams", _NGRAM, f"holds({_NGRAM})", "")
