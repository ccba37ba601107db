"""Lists without headings: an entry a line, perhaps among numbers, whose meaning the opening rows show."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rerank.text.formats import cells
from rerank.text.formats.items import Entry

_FIGURE = r"\d[\d,.\u00a0\u202f]*+"
_SPACED = re.compile(rf"(?:{_FIGURE} ++)?[^\s;,]++(?: ++{_FIGURE})++|{_FIGURE} ++[^\s;,]++")
_SPACED_CELLS = re.compile(rf"(?<!\S)({_FIGURE}|#\S+[!?]|#N/A)(?!\S)")
_OPEN_QUOTE = re.compile(r'(?:^|[\t;,])"\w[^"\t]*+$')
_REMEDY = "Mend it, or head the columns (word, count, name, shortcut)"


class Shape:
    """How a list's rows are divided, and which of their numbers is the count.

    A number's place is its distance from the entry, so -1 is the cell before it.
    """

    def __init__(self, opening: Sequence[str], name: str) -> None:
        self._name = name
        numbered = [(number, line.strip()) for number, line in enumerate(opening, 1) if line.strip()]
        lines = [line for _, line in numbered]
        # Among other entries, `Route 66` and `Yes, please` are phrases.
        counted = sum(bool(_SPACED.fullmatch(line) or re.search(r"\t\d", line)) for line in lines)
        self._spaced = 2 * counted > len(lines)
        self._dividing = [
            each
            for each in ";,"
            if 2 * sum(bool(re.search(rf"{each}\S", line)) for line in lines) > len(lines)
        ]
        rows = [(number, row) for number, line in numbered if (row := self._cells(line))]
        self._leading = 2 * sum(_is_figure(row[0]) and len(row) > 1 for _, row in rows) > len(rows)
        columns: dict[int, list[str]] = defaultdict(list)
        for _, row in rows:
            for place, cell in self._beside(row)[1].items():
                columns[place].append(cell)
        self._has_columns = bool(columns)
        self._mark = cells.decimal_mark(itertools.chain(*columns.values()))
        self._count, self._explained = self._explain(columns)

    def entries(self, lines: Iterable[tuple[int, str]]) -> Iterator[Entry]:
        for number, line in lines:
            if not (row := self._cells(line.strip())):
                continue
            if self._has_columns and '"' in line and _OPEN_QUOTE.search(line) and line.count('"') % 2:
                raise cells.bad_row(self._name, number, "a quoted cell goes on in the next line", _REMEDY)
            text, beside = self._beside(row)
            count = None
            for place, cell in beside.items():
                value = cells.number(cell, self._mark)
                if place == self._count and value is not None:
                    count = value
                elif not ((place in self._explained and value is not None) or cells.is_contact(cell)):
                    raise cells.bad_row(self._name, number, f"cannot tell what {cell[:40]!r} is", _REMEDY)
            if not (_is_figure(text) and (self._leading or cells.is_contact(text)) and "@" not in text):
                yield Entry(text, count, number)

    def _cells(self, line: str) -> list[str]:
        """A row's filled cells. In a list of phrases, `;` and `,` divide only beside a number or nothing."""
        for separator in cells.SEPARATORS:
            if separator in line and not (separator == "," and self._spaced and _SPACED.fullmatch(line)):
                row = list(filter(None, cells.split(line, separator)))
                if separator == "\t" or separator in self._dividing or all(map(_is_figure, row[1:])):
                    return row
        if self._spaced:
            return [cell for cell in map(str.strip, _SPACED_CELLS.split(line)) if cell]
        return list(filter(None, cells.split(line, "\t")))

    def _beside(self, row: list[str]) -> tuple[str, dict[int, str]]:
        at = int(self._leading and len(row) > 1 and _is_figure(row[0]))
        return row[at], {place - at: cell for place, cell in enumerate(row) if place != at}

    def _explain(self, columns: dict[int, list[str]]) -> tuple[int | None, set[int]]:
        """The count's place, and those of ranks, running totals, shares, flags and phone numbers."""
        values = {
            place: [value for cell in column if (value := cells.number(cell, self._mark)) is not None]
            for place, column in sorted(columns.items())
        }
        phones = {place for place, column in columns.items() if _are_phones(column)}
        rising = {place for place, each in values.items() if len(each) > 1 and sorted(each) == each}
        small = {place for place, each in values.items() if max(each, default=0) <= 1}
        ranks = {place for place, each in values.items() if each == list(range(1, len(each) + 1))}
        if -1 in rising and len(values) > 1:
            ranks.add(-1)
        candidates = [place for place in values if place not in phones]
        count = next((place for place in candidates if place not in ranks), 1 if 1 not in phones else None)
        return count, phones | rising | small | ranks


def has_columns(lines: Sequence[str]) -> bool:
    """Whether most lines are a short entry beside numbers, as no prose is."""
    lines = [line for line in lines if line.strip(" \t;,")]
    divided = sum(map(_is_row, lines))
    spaced = [line.split() for line in lines if _SPACED.fullmatch(line.strip())]
    distinct = {word for row in spaced for word in row if word.isalpha()}
    return (divided >= 2 and divided * 3 >= len(lines) * 2) or 3 <= len(spaced) == len(lines) <= len(
        distinct
    ) * 1.1


def _is_row(line: str) -> bool:
    row = next((cells.split(line, each) for each in cells.SEPARATORS if each in line), [])
    texts = [cell for cell in row if cell and not _is_figure(cell)]
    if not texts or any(len(text.split()) > 4 or text[-1] in ".!?" for text in texts):
        return False
    if any(map(cells.is_contact, row)):
        return True
    is_prose = ", " in line or "; " in line or ("\t" not in line and texts[-1][-1].isdigit())
    return len(texts) == 1 and any(map(_is_figure, row)) and not is_prose


def _is_figure(cell: str) -> bool:
    return cells.number(cell) is not None or cells.is_contact(cell)


def _are_phones(column: list[str]) -> bool:
    """Whether a column is of contact details. Counts of seven digits come in falling order, or vary in length."""
    if 2 * sum(map(cells.is_contact, column)) >= len(column):
        return True
    alike = all(cell.isdigit() and len(cell) == len(column[0]) >= 7 for cell in column)
    return alike and column != sorted(column, reverse=True)
