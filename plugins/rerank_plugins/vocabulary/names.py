"""Reading lists of names, such as those of the US census."""

import re
from pathlib import Path

import rerank
from rerank_plugins.vocabulary.words import WORD, key_of, standard

_HEADINGS = {"name", "names", "surname", "surnames"}
_TITLE_LINES = 5
_BETWEEN_CELLS = re.compile(r"[\t,;]")
_BETWEEN_WORDS = re.compile(r"""[\s,;"]+""")


def read_names(path: Path, encoding: str | None, language: str) -> dict[str, str]:
    """The spelling of each entry's first word, by key. One in a single case is given just a first capital."""
    names = {}
    for entry in _entries(list(rerank.read_lines(path, encoding, language))):
        name = next(filter(None, _BETWEEN_WORDS.split(standard(entry))), "")
        if WORD.fullmatch(name) and key_of(name) not in _HEADINGS:
            names[key_of(name)] = name.title() if name.isupper() or name.islower() else name
    if not names:
        raise rerank.RerankError(f"There are no names in {path}. Start each line with one.")
    return names


def _entries(lines: list[str]) -> list[str]:
    """The cells below a heading for names; or, if there is none, the lines."""
    for number, line in reversed(list(enumerate(lines[:_TITLE_LINES], 1))):
        for column, heading in enumerate(_BETWEEN_CELLS.split(line)):
            if heading.strip().strip('"').lower() in _HEADINGS:
                rows = map(_BETWEEN_CELLS.split, lines[number:])
                return [row[column] for row in rows if column < len(row)] if column else lines[number:]
    return lines
