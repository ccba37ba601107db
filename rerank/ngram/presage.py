"""Presage's SQLite format: tables `_1_gram(word, count)`, `_2_gram(word_1, word, count)` and so on."""

import os
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from rerank.errors import RerankError
from rerank.progress import show_progress
from rerank.text.file_uri import file_uri
from rerank.text.language import Language
from rerank.text.tokens import LONGEST_WORD, WORD
from rerank.text.writer import replacing

Counts = list[Counter[tuple[str, ...]]]
"""For each order from 1 up, the count of each n-gram of folded words, oldest first."""
Row = Sequence[str | int]

APOSTROPHE = "’"
"""Presage puts words into its SQL unescaped, so an ASCII apostrophe breaks it. OptiKey writes this one."""
APOSTROPHE_STYLES = {"typographic": APOSTROPHE, "ascii": "'"}
"""ConvAssist reads the same tables with its own code, and looks words up with the ASCII one."""

_CONTRACTIONS = {
    "en": """ain't aren't can't couldn't didn't doesn't don't hadn't hasn't haven't isn't mightn't mustn't
    needn't shan't shouldn't wasn't weren't won't wouldn't could've might've must've should've would've i'm
    i've you'd you'll you're you've he'd he's she's it'd it'll we've they'd they'll they're they've that'd
    that'll that's there'll there's here's how's what'll what're what's when's where'd where's who'd who'll
    who's who've o'clock"""
}
"""ConvAssist drops punctuation as it learns. These can be told without theirs, unlike `were`, `well` or `its`."""

_SIGNATURE = b"SQLite format 3\0"
_HIGHEST_ORDER = 5


def is_sqlite(path: str | os.PathLike[str]) -> bool:
    if not Path(path).is_file() or not os.access(path, os.R_OK):
        return False
    with Path(path).open("rb") as file:
        return file.read(len(_SIGNATURE)) == _SIGNATURE


def read_presage(path: str | os.PathLike[str], language: Language) -> Counts:
    """A database's counts. Rows that are not words with a positive count are passed over; `dont` is `don't`."""
    if not is_sqlite(path):
        raise RerankError(f"{path} is not a readable SQLite file. Name Presage's database, such as lm.db.")
    restored = {word.replace("'", ""): word for word in _CONTRACTIONS.get(language.code, "").split()}
    try:
        with closing(sqlite3.connect(f"{file_uri(Path(path).resolve())}?mode=ro", uri=True)) as connection:
            connection.text_factory = lambda content: _key(content, language, restored)
            counts = []
            for order in range(1, _HIGHEST_ORDER + 1):
                if not connection.execute(
                    "SELECT 1 FROM sqlite_master WHERE name = ?", [f"_{order}_gram"]
                ).fetchone():
                    break
                rows = connection.execute(f"SELECT {', '.join(_columns(order))}, count FROM _{order}_gram")
                counts.append(_summed(show_progress(rows, f"Reading {order}-grams")))
    except sqlite3.Error as error:
        raise RerankError(f"Cannot read {path}: {error}. Close Presage, or get a whole copy.") from error
    if not counts:
        raise RerankError(f"{path} has no _1_gram table, so it is not Presage's. Name its database.")
    return counts


def write_presage(path: Path, tables: Sequence[Iterable[Row]], apostrophe: str = APOSTROPHE) -> None:
    """Write a database, whole or not at all, from each order's rows: the words, oldest first, and a count."""
    if path.exists() and not path.is_file():
        raise RerankError(f"{path} is a folder or a device. Name a file, such as en.db.")
    try:
        with replacing(path) as aside, closing(sqlite3.connect(aside)) as connection, connection:
            connection.execute("PRAGMA journal_mode=OFF")
            for order, rows in enumerate(tables, 1):
                columns = _columns(order)
                declared = "".join(f"{column} TEXT, " for column in columns)
                connection.execute(
                    f"CREATE TABLE _{order}_gram ({declared}count INTEGER, UNIQUE({', '.join(columns)}))"
                )
                word = f"replace(?, '{APOSTROPHE}', char({ord(apostrophe)})), "
                insert = f"INSERT INTO _{order}_gram VALUES ({word * order}?)"
                connection.executemany(insert, show_progress(rows, f"Writing {order}-grams"))
    except sqlite3.Error as error:
        raise RerankError(f"Cannot write {path}: {error}. Check the path and the free space.") from error


def _columns(order: int) -> list[str]:
    return [*(f"word_{back}" for back in range(order - 1, 0, -1)), "word"]


def _key(content: bytes, language: Language, restored: dict[str, str]) -> str | None:
    """A stored word's key, if it is a word. Presage stores any bytes, which on Windows can be a code page's."""
    for encoding in ("utf-8", *language.code_pages[:1]):
        try:
            key = language.fold(content.decode(encoding))
        except UnicodeError:
            continue
        return restored.get(key, key) if len(key) <= LONGEST_WORD and WORD.fullmatch(key) else None
    return None


def _summed(rows: Iterator[tuple[object, ...]]) -> Counter[tuple[str, ...]]:
    counts: Counter[tuple[str, ...]] = Counter()
    for *fields, count in rows:
        words = tuple([field for field in fields if isinstance(field, str)])
        if len(words) == len(fields) and isinstance(count, int) and count > 0:
            counts[words] += min(count, 2**31)
    return counts
