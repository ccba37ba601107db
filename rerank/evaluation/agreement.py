"""Agreement: how often the right form of a word scores higher than a wrong one."""

import re
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from rerank.contract.candidates import Candidates
from rerank.contract.context import Context
from rerank.contract.registry import Registry
from rerank.errors import RerankError
from rerank.pipeline.ranking import Ranker
from rerank.pipeline.reading import ContextReader
from rerank.progress import show_progress
from rerank.text.language import standard_form
from rerank.text.reader import read_lines

_TREEBANK_COLUMNS = 10
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_HEADINGS = ("right", "good", "correct")


class Pair(NamedTuple):
    paradigm: str
    before: str
    """The words so far."""
    right: str
    wrong: str


class Shares(NamedTuple):
    """Right answers, in per cent."""

    mean: float
    """Over the paradigms."""
    paradigms: dict[str, float]
    pairs: int


def measure(ranker: Ranker, path: str | Path, registry: Registry) -> Shares:
    pairs = read_pairs(path, ranker.host.language.code, registry)
    paradigms = by_paradigm(pairs, outcomes(ranker, pairs))
    return Shares(statistics.fmean(paradigms.values()), paradigms, len(pairs))


def read_pairs(path: str | Path, language: str, registry: Registry) -> list[Pair]:
    """The pairs of a file of four columns, or those that the parser's plugin makes out of a treebank."""
    lines = enumerate(read_lines(path, None, language), 1)
    rows = [(number, line.split("\t")) for number, line in lines if line.strip() and not line.startswith("#")]
    if rows and len(rows[0][1]) == _TREEBANK_COLUMNS and rows[0][1][0][:1].isdigit():
        factory = registry.entry(registry.parser(), "resource").factory
        pairs = list(map(Pair._make, getattr(factory, "agreement_pairs", lambda *_: ())(path, language)))
    else:
        pairs = [_pair(cells, f"{path}, line {number}") for number, cells in rows]
        if pairs and _is_heading(pairs[0]):
            del pairs[0]
    if not pairs:
        raise RerankError(
            f"{path} gives no pairs. Give rows of four columns, or a treebank that has features."
        )
    return pairs


def outcomes(ranker: Ranker, pairs: Sequence[Pair]) -> list[float]:
    """For each pair: 1 if the right word scores higher, a half for a tie, and else 0. No filter applies."""
    found = []
    for context, candidates, right, wrong in lists_for(ranker, pairs):
        totals = ranker.score(context, candidates)[0]
        found.append((totals[right] > totals[wrong]) + (totals[right] == totals[wrong]) / 2)
    return found


def lists_for(ranker: Ranker, pairs: Sequence[Pair]) -> Iterator[tuple[Context, Candidates, int, int]]:
    """Each pair's context, its list with both words put in, and the indexes of the right and the wrong one."""
    host, reader = ranker.host, ContextReader(ranker.host.tokeniser)
    for _, before, *words in show_progress(pairs, "Scoring pairs"):
        context = reader.read(f"{before} ")
        candidates = ranker.propose(context, ranker.length).extended(words, host.vocabulary)
        right, wrong = (candidates.keys.index(host.language.fold(word)) for word in words)
        yield context, candidates, right, wrong


def by_paradigm(pairs: Iterable[Pair], scored: Iterable[float]) -> dict[str, float]:
    """Each paradigm's share of right answers, in per cent."""
    groups = defaultdict(list)
    for pair, outcome in zip(pairs, scored, strict=True):
        groups[pair.paradigm].append(outcome)
    return {paradigm: 100 * statistics.fmean(each) for paradigm, each in groups.items()}


def _is_heading(row: Pair) -> bool:
    return row.right.lower().startswith(_HEADINGS) and " " not in row.before


def _pair(cells: list[str], place: str) -> Pair:
    cells = [_unquoted(standard_form(cell).strip()) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) != len(Pair._fields) or not all(cells[2:]):
        raise RerankError(
            f"{place}: not a paradigm, the words so far, a right word and a wrong one, between tabs. Mend it."
        )
    return Pair._make(cells)


def _unquoted(cell: str) -> str:
    """A cell less a spreadsheet's quotes. A CSV reader would also take a quotation that opens a sentence."""
    quoted = _QUOTED.fullmatch(cell)
    return quoted[1].replace('""', '"') if quoted else cell
