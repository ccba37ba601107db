"""Reading lists of names, such as those of the US census."""

import re
from pathlib import Path

import rerank
from rerank_plugins.vocabulary.words import WORD, key_of, standard

_HEADINGS = {"name", "names", "surname", "surnames"}
_SEPARATORS = re.compile(r"""[\s,;"]+""")


def read_names(path: Path, encoding: str | None, language: str) -> dict[str, str]:
    """The spelling of each line's first word, by key. One in a single case is given just a first capital."""
    names = {}
    for line in rerank.read_lines(path, encoding, language):
        name = next(filter(None, _SEPARATORS.split(standard(line))), "")
        if WORD.fullmatch(name) and key_of(name) not in _HEADINGS:
            names[key_of(name)] = name.title() if name.isupper() or name.islower() else name
    if not names:
        raise rerank.RerankError(f"There are no names in {path}. Start each line with one.")
    return names
