"""Keyboards' and spelling checkers' dictionaries: the words, without flags or headers."""

import itertools
import re
from collections.abc import Iterator

from rerank.errors import RerankError
from rerank.text.formats.items import Entry
from rerank.text.source import LINES_SAMPLED, Source

GBOARD = r'(?i)"?#\s*Gboard\s+Dictionary\s+version'
AOSP = r"(?:#.*\n\s*+)*+(?:dictionary=\S*,|word=[^,\n]+,f=\d)"

_LANGUAGE_TAG = re.compile(r"(?:[a-z]{2,3}(?:[-_][A-Za-z0-9]+)*)?")
_HUNSPELL_WORD = re.compile(r"(?:\\/|(?!\s\w\w:)[^/\t])*")
_HUNSPELL_ROW = re.compile(r"[^\s/]++(?:/\S*+)?(?:\t.*|\s++\w\w:.*|\s++#.*)?")
_AFFIX_RULE = re.compile(r"[SP]FX\s+\S+\s+[YN]\s+\d+$|TRY \S+$|SET (?:UTF-8|ISO8859-\d+)$")


def read_gboard(source: Source) -> Iterator[Entry]:
    """Rows of a shortcut, a word and a language, unless the header gives another order."""
    order = ["shortcut", "word", "language_tag", "pos_tag"]
    for number, line in _numbered(source):
        if line.startswith("#") and (number < 5 or "\t" not in line) and "Gboard" in line:
            order = line.partition("format:")[2].split() or order
            continue
        row = dict(zip(order, map(str.strip, line.split("\t")), strict=False))
        if row.get("word") and _LANGUAGE_TAG.fullmatch(row.get("language_tag", "")) and not _is_shifted(row):
            yield Entry(row["word"], None, number, row.get("shortcut", ""))
        elif not line.startswith("#"):
            raise RerankError(
                f"{source.name}, line {number}: not a shortcut, a word and a language, with tabs between. "
                "Mend it, or export the dictionary again."
            )


def read_aosp(source: Source) -> Iterator[Entry]:
    """The words of a `.combined` file. Its `f` is a rank on a logarithmic scale, and no count."""
    for number, line in _numbered(source):
        if (found := re.match(r"\s*+word=([^,]+)", line)) and not re.search(
            "(?:not_a_word|blacklisted)=true", line
        ):
            yield Entry(found[1].strip(), None, number)


def read_libreoffice(source: Source) -> Iterator[Entry]:
    """The words below the header, without the marks that say where to hyphenate them."""
    lines = _numbered(source)
    header = [line for _, line in itertools.takewhile(lambda pair: ":" in pair[1] or "OOo" in pair[1], lines)]
    if any(line.split() == ["type:", "negative"] for line in header):
        raise RerankError(
            f"{source.name} is a LibreOffice list of words to avoid. Give it to rerank profile block."
        )
    for number, line in lines:
        yield Entry(re.sub(r"=|\[[^\[\]]*+\]", "", line.partition("==")[0]).strip(), None, number)


def read_aspell(source: Source) -> Iterator[Entry]:
    for number, line in itertools.islice(_numbered(source), 1, None):
        yield Entry(line.strip(), None, number)


def is_hunspell(source: Source) -> bool:
    """Whether a number is followed by a word a line, and flags, the number or the file's name bear that out."""
    first, *rest = source.sample
    size = re.fullmatch(r"([0-9]{1,8})(?:\s+#.*)?", first)
    rows = [row.strip() for row in rest if not row.startswith(("#", "\t", "/"))]
    if not size or not any(map(str.isalpha, "".join(rows))):
        return False
    flagged = sum(bool(re.search(r"\S/\S|\s\w\w:\S", row)) for row in rows)
    counted = int(size[1]) == len(rows) or int(size[1]) >= len(source.sample) == LINES_SAMPLED
    fitting = sum(bool(_HUNSPELL_ROW.fullmatch(row)) for row in rows)
    is_named = source.name.lower().endswith(".dic")
    return is_named or (fitting * 3 >= len(rows) * 2 and (counted or flagged * 4 >= len(rows)))


def read_hunspell(source: Source) -> Iterator[Entry]:
    """The stems, without their flags and morphological fields. Affixes are not applied."""
    for number, line in itertools.islice(_numbered(source), 1, None):
        found = _HUNSPELL_WORD.match(line.partition(" #")[0])
        if found and (word := found[0].strip()) and not word.startswith(("#", "*")):
            yield Entry(word.replace("\\/", "/"), None, number)


def is_affix_file(source: Source) -> bool:
    return sum(bool(_AFFIX_RULE.match(line)) for line in source.sample) >= 2


def _numbered(source: Source) -> Iterator[tuple[int, str]]:
    return ((number, line) for number, line in enumerate(source.lines(), 1) if line.strip(" \t\u00a0`"))


def _is_shifted(row: dict[str, str]) -> bool:
    """Whether the language stands in another column, as when an editor trims the tab that opens a row."""
    return any(re.fullmatch(r"[a-z]{2}[-_][A-Z]{2}", row.get(column, "")) for column in ("shortcut", "word"))
