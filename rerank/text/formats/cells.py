"""A list's cells: splitting a row, and telling counts from phone numbers."""

import csv
import re
import unicodedata
from collections.abc import Iterable

from rerank.errors import RerankError

SEPARATORS = "\t;,"

_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[ ,.'’_][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")
_GROUPED_WITH_DECIMALS = re.compile(r"([1-9][0-9]{0,2}(?:([ ,.'’])[0-9]{3})+)(?!\2)[.,]([0-9]+)")
_NUMBER = re.compile(r"\+?(?:[0-9]{1,15}(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")
_PHONE = re.compile(
    r"(?=(?:\D*\d){7})(?:[+(]\d|0(?![.,])|\d+[-/]|\d{3}[ .]\d{3}[ .]\d{4}|\d{3} \d{4})[\d ()./-]*"
)
_ADDRESS = re.compile(r"[^\s@]+@[^\s@.]+\.[^\s@]+")
_LONGEST_NUMBER = 40
_LARGEST_COUNT = 1e15


def split(line: str, separator: str) -> list[str]:
    cells = (
        next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        if '"' in line
        else line.split(separator)
    )
    return [cell.strip() for cell in cells]


def number(cell: str, decimal_mark: str = "") -> float | None:
    """The number that a cell holds, if any. 1.200 and 1,200 are 1200, unless that is the `decimal_mark`."""
    if len(cell) > _LONGEST_NUMBER or cell[:1].isalpha():
        return None
    cell = unicodedata.normalize("NFKC", cell).removeprefix("'")
    if _GROUPED.fullmatch(cell) and not (decimal_mark and cell.count(decimal_mark) == 1):
        cell = re.sub(r"\D", "", cell)
    elif found := _GROUPED_WITH_DECIMALS.fullmatch(cell):
        cell = re.sub(r"\D", "", found[1]) + f".{found[3]}"
    return min(float(cell.replace(",", ".")), _LARGEST_COUNT) if _NUMBER.fullmatch(cell) else None


def decimal_mark(cells: Iterable[str]) -> str:
    """The mark in a cell such as 0.980, which shows that 1.006 in the same column is no thousand."""
    return next((cell[1] for cell in cells if re.fullmatch(r"0[.,]\d{3}", cell)), "")


def is_contact(cell: str) -> bool:
    """Whether a cell is an e-mail address, or is written as only a phone number is."""
    if "@" in cell:
        return len(cell) < 300 and bool(_ADDRESS.fullmatch(cell))
    return 7 <= len(cell) <= _LONGEST_NUMBER and bool(_PHONE.fullmatch(cell))


def bad_row(name: str, line: int, cause: str, remedy: str) -> RerankError:
    return RerankError(f"{name}, line {line}: {cause}. {remedy}.")
