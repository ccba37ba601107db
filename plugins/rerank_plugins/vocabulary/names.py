"""Reading lists of names, such as those of the US census."""

import re
from pathlib import Path

import rerank
from rerank_plugins.vocabulary.words import WORD, key_of, standard

_BETWEEN_WORDS = re.compile(r"""[\s,;"]+""")


def read_names(path: Path, encoding: str | None, language: str) -> dict[str, str]:
    """The spelling of each entry's first word, by key. One in a single case is given just a first capital."""
    names = {}
    for entry, _ in rerank.read_word_list(path, encoding, language):
        name = next(filter(None, _BETWEEN_WORDS.split(standard(entry))), "")
        if WORD.fullmatch(name):
            names[key_of(name)] = name.title() if name.isupper() or name.islower() else name
    if not names:
        raise rerank.RerankError(f"There are no names in {path}. Start each line with one.")
    return names
