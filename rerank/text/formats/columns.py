"""Word lists as people and spreadsheets write them, with or without headings."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator

from rerank.errors import RerankError
from rerank.text.formats import cells, headings, rows
from rerank.text.formats.items import Entry
from rerank.text.source import LINES_SAMPLED, Source

LONGEST_ROW = 10_000

_COMMENT = re.compile(r'#(?!N/A|[A-Z/0]+[!?][\t;,])|"?sep=|```')
"""A spreadsheet's #REF! opens none."""
_TOTALS = ("total", "grand total", "sum", "gesamt")


def is_table(source: Source) -> bool:
    """Whether a file shows itself to be a list: by headings that its rows follow, or by a column of numbers."""
    lines = [line for line in source.sample if not _COMMENT.match(line)]
    if not lines or max(map(len, lines)) > LONGEST_ROW:
        return False
    if not (heading := headings.find_heading(lines)):
        return rows.has_columns(lines)
    if heading.separator == "|" and not heading.is_evident:
        return False
    below = [cells.split(line, heading.separator) for line in lines[heading.line :]]
    if heading.is_evident and heading.line == 1 and f"{heading.separator} " not in lines[0]:
        return not below or any(len(row) > 1 for row in below)
    fitting = sum(1 < len(row) <= len(heading.titles) for row in below)
    return fitting > 0 and fitting * 5 >= len(below) * 4


def read(source: Source) -> Iterator[Entry]:
    return read_rows(source.lines(), source.name)


def read_rows(lines: Iterable[str], name: str) -> Iterator[Entry]:
    """The entries of a list's lines. Comments are left out, and so is a spreadsheet's total."""
    so_far = 0.0
    try:
        for entry in _entries(_uncommented(lines, name), name):
            if entry.text and not (entry.count == so_far > 1 and entry.text.lower().startswith(_TOTALS)):
                so_far += 1 if entry.count is None else entry.count
                yield entry
    except csv.Error:
        raise RerankError(
            f"{name} has a quotation mark that is never closed. Close it, or remove it."
        ) from None


def _uncommented(lines: Iterable[str], name: str) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        if len(line) > LONGEST_ROW:
            cause = f"over {LONGEST_ROW:,} characters, too long for a word list"
            raise cells.bad_row(name, number, cause, "Give a word on each line, or read it as text")
        yield "" if _COMMENT.match(line) else line


def _entries(lines: Iterator[str], name: str) -> Iterator[Entry]:
    opening = list(itertools.islice(lines, LINES_SAMPLED))
    if heading := headings.find_heading(opening):
        return headings.read_table(itertools.chain(opening[heading.line :], lines), heading, name)
    first = next((index for index, line in enumerate(opening) if line.strip()), None)
    if first is not None and _is_heading(opening[first]):
        opening[first] = ""
    return rows.Shape(opening, name).entries(enumerate(itertools.chain(opening, lines), 1))


def _is_heading(line: str) -> bool:
    """Whether a first line heads one column, or columns that only spaces divide."""
    spaced = headings.find_heading(["\t".join(line.split())])
    return headings.is_lone_heading(line) or bool(spaced and "count" in spaced.roles and all(spaced.roles))
