"""Reading word lists, and lists of misspellings."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import rerank
from rerank_plugins.spelling.search.errors import Edit

_GROUPED = re.compile(r"[0-9]{1,3}(?:[ \u00a0\u202f,.'’][0-9]{3})+")


def read_words(path: Path, host: rerank.Host) -> Iterator[tuple[rerank.Token, float]]:
    """A word a line, perhaps with its count after a tab or a space. What is not one word is passed over."""
    so_far = 0.0
    for line in rerank.read_lines(path, language=host.language.code):
        if fields := line.split(None, 1):
            tokens = host.tokeniser.run(fields[0]).tokens
            count = _number(fields[1].partition("\t")[0].strip()) if len(fields) > 1 else 0.0
            is_total = fields[0].lower() == "total" and count == so_far > 1
            if len(tokens) == 1 and tokens[0].is_word and count is not None and not is_total:
                so_far += count
                yield tokens[0], count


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


def _number(field: str) -> float | None:
    if _GROUPED.fullmatch(field):
        return float(re.sub(r"\D", "", field))
    try:
        number = float(field.partition(" ")[0])
    except ValueError:
        return None
    return number if 0 <= number < math.inf else None
