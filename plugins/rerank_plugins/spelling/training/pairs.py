"""Reading lists of misspellings."""

from pathlib import Path

import rerank
from rerank_plugins.spelling.search.errors import Edit


def read_pairs(path: Path, host: rerank.Host) -> set[Edit]:
    """Each line has a misspelling, a tab and the word meant. The result is folded, and has the word meant first."""
    pairs = set()
    for number, line in enumerate(rerank.read_lines(path, language=host.language.code), 1):
        if fields := [
            host.language.fold(field.strip(' "')) for field in line.strip().split("\t") if line.strip()
        ]:
            if len(fields) < 2:
                raise rerank.RerankError(
                    f"{path}, line {number}: not a pair. Write a misspelling, a tab, and the word meant."
                )
            pairs.add((fields[1], fields[0]))
    return pairs
