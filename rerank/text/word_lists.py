"""The one reader of word lists: an entry a line, perhaps with a count, or a table from a spreadsheet."""

import csv
import itertools
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator

from rerank.errors import RerankError
from rerank.text.reader import read_lines

_SEPARATORS = "\t;,"
_WORD_HEADINGS = {"word", "words", "phrase", "phrases", "name", "names", "surname", "surnames"}
_COUNT_HEADINGS = {"count", "counts", "frequency", "freq", "uses"}
_TOTALS = ("total", "grand total")
_TITLE_LINES = 5
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[ ,.'’][0-9]{3})+")
_NUMBER = re.compile(r"[0-9]{1,15}(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]{1,2})?")
_SPACED_COUNT = re.compile(r"(\S+) +([0-9][0-9,.]*)(?:\s[0-9.\s]*)?")
_LARGEST_COUNT = 1e15
_LINES_SAMPLED = 200

Entry = tuple[str, float | None]


def read_word_list(
    path: str | os.PathLike[str], encoding: str | None = None, language: str = "en"
) -> Iterator[Entry]:
    """Each word or phrase of a list, with its count if it has one. The file is read as by `read_lines`."""
    return read_entries(read_lines(path, encoding, language), str(path))


def read_entries(lines: Iterable[str], path: str) -> Iterator[Entry]:
    """The entries of a list's lines. A spreadsheet's total is left out."""
    so_far = 0.0
    for entry, count in _rows(lines, path):
        if entry and not (count == so_far > 1 and entry.lower().startswith(_TOTALS)):
            so_far += 1 if count is None else count
            yield entry, count


def _rows(lines: Iterable[str], path: str) -> Iterator[Entry]:
    lines = ("" if line.startswith(("#", "sep=", "```")) else line for line in lines)
    opening = list(itertools.islice(lines, _LINES_SAMPLED))
    # Frequency lists put a space before the count. Among other entries, `Route 66` is a phrase.
    filled = [line.strip() for line in opening if line.strip()]
    spaced = 2 * sum(
        any(character.isdigit() for character in line.rsplit(None, 1)[-1]) for line in filled
    ) > len(filled)
    try:
        for number, line in enumerate(opening[:_TITLE_LINES], 1):
            for separator in _SEPARATORS:
                headings = [cell.lower() for cell in _cells(line, separator)]
                if not _WORD_HEADINGS.isdisjoint(headings) and (len(headings) > 1 or number == 1):
                    rows = itertools.chain(opening[number:], lines)
                    if len(headings) > 1:
                        yield from _table(rows, separator, headings, path, number)
                    else:
                        yield from (_entry(row, spaced) for row in rows)
                    return
        yield from (_entry(row, spaced) for row in itertools.chain(opening, lines))
    except csv.Error:
        raise RerankError(
            f"{path} has a line that is too long for a word list. Give a word on each line, or read it as text."
        ) from None


def _table(
    lines: Iterable[str], separator: str, headings: list[str], path: str, lines_before: int
) -> Iterator[Entry]:
    rows = csv.DictReader(
        (line + "\n" for line in lines), headings, delimiter=separator, skipinitialspace=True
    )
    word_column = next(heading for heading in headings if heading in _WORD_HEADINGS)
    count_column = next((heading for heading in headings if heading in _COUNT_HEADINGS), "count")
    for row in rows:
        entry, written = ((row.get(column) or "").strip() for column in (word_column, count_column))
        if not entry:
            continue
        if (count := _count(written)) is None and written:
            raise RerankError(
                f"{path}, line {lines_before + rows.line_num}: the {count_column} is not a number. "
                "Mend it, or leave it empty."
            )
        yield entry, count


def _entry(line: str, spaced: bool) -> Entry:
    """A line's entry. A separator counts only before a number or nothing, so `Yes, please` is one entry."""
    if spaced and (found := _SPACED_COUNT.fullmatch(line.strip())) and found[1][-1] not in _SEPARATORS:
        return found[1], _count(found[2])
    for separator in _SEPARATORS:
        cells = _cells(line, separator)
        entry, written, *_ = *filter(None, cells), "", ""
        if len(cells) > 1 and (not written or _count(written) is not None):
            return entry, _count(written)
    return " ".join(_cells(line, "\t")), None


def _cells(line: str, separator: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]


def _count(text: str) -> float | None:
    """The number that a cell holds, if any. 1.200 and 1,200 are both twelve hundred."""
    text = unicodedata.normalize("NFKC", text)
    if _GROUPED.fullmatch(text):
        text = re.sub(r"\D", "", text)
    return min(float(text.replace(",", ".")), _LARGEST_COUNT) if _NUMBER.fullmatch(text) else None
