"""Reading a list of words: an entry a line, perhaps with a count, or a table from a spreadsheet."""

import csv
import itertools
import re
import unicodedata
from collections.abc import Iterable, Iterator

from rerank.errors import RerankError

_SEPARATORS = "\t;,"
_WORD_HEADINGS = {"word", "words", "phrase", "phrases", "name", "names"}
_COUNT_HEADINGS = {"count", "counts", "frequency", "freq", "uses"}
_TOTALS = ("total", "grand total")
_TITLE_LINES = 5
_GROUPED = re.compile(r"[0-9]{1,3}(?:[ ,.'’][0-9]{3})+")
_NUMBER = re.compile(r"[0-9]{1,12}(?:[.,][0-9]+)?(?:[eE]\+?0?[0-9])?")
_LARGEST_COUNT = 10**9


def read_entries(lines: Iterable[str], path: str) -> Iterator[tuple[str, int]]:
    """Each word or phrase with its count, which is 1 where none is given. A spreadsheet's total is left out."""
    so_far = 0
    for entry, count in _rows(lines, path):
        if not (count == so_far > 1 and entry.lower().startswith(_TOTALS)):
            so_far += count
            yield entry, count


def _rows(lines: Iterable[str], path: str) -> Iterator[tuple[str, int]]:
    lines = ("" if line.startswith(("#", "sep=", "```")) else line for line in lines)
    opening = list(itertools.islice(lines, _TITLE_LINES))
    try:
        for number, line in enumerate(opening, 1):
            for separator in _SEPARATORS:
                headings = [cell.lower() for cell in _cells(line, separator)]
                if not _WORD_HEADINGS.isdisjoint(headings) and (len(headings) > 1 or number == 1):
                    rows = itertools.chain(opening[number:], lines)
                    if len(headings) > 1:
                        yield from _table(rows, separator, headings, path, number)
                    else:
                        yield from map(_entry, rows)
                    return
        yield from map(_entry, itertools.chain(opening, lines))
    except csv.Error:
        raise RerankError(
            f"{path} has a line that is too long for a word list. Give a word on each line, or read it as text."
        ) from None


def _table(
    lines: Iterable[str], separator: str, headings: list[str], path: str, lines_before: int
) -> Iterator[tuple[str, int]]:
    rows = csv.DictReader(
        (line + "\n" for line in lines), headings, delimiter=separator, skipinitialspace=True
    )
    word_column = next(heading for heading in headings if heading in _WORD_HEADINGS)
    count_column = next((heading for heading in headings if heading in _COUNT_HEADINGS), "count")
    for row in rows:
        entry, written = ((row.get(column) or "").strip() for column in (word_column, count_column))
        if not entry:
            continue
        if not (count := _count(written or "1")):
            raise RerankError(
                f"{path}, line {lines_before + rows.line_num}: the {count_column} is not a number. "
                "Mend it, or leave it empty."
            )
        yield entry, count


def _entry(line: str) -> tuple[str, int]:
    """With no headings, a separator counts only before a number or nothing, so `Yes, please` is one entry."""
    for separator in _SEPARATORS:
        cells = _cells(line, separator)
        filled = list(filter(None, cells))
        if len(cells) > 1 and (count := _count(filled[1]) if len(filled) > 1 else 1):
            return "".join(filled[:1]), count
    return " ".join(_cells(line, "\t")), 1


def _cells(line: str, separator: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]


def _count(text: str) -> int:
    """At least 1; or 0 if it is not a number. Counts are whole, so 1.200 and 1,200 are both twelve hundred."""
    text = unicodedata.normalize("NFKC", text)
    if _GROUPED.fullmatch(text):
        text = re.sub(r"\D", "", text)
    if not _NUMBER.fullmatch(text):
        return 0
    return min(max(round(float(text.replace(",", "."))), 1), _LARGEST_COUNT)
