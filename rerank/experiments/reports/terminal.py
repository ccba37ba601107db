"""The tables on standard output."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator

from rich.cells import cell_len

from rerank.experiments.design.reading import Design
from rerank.experiments.reports import wording
from rerank.experiments.results import Comparison, Results

_GAP = "  "
_WIDEST, _NARROWEST_NAMES = 100, 16


def show(results: Results) -> None:
    """Print each comparison's answer, and then the other figures."""
    _print(_report(results, _width()))


def show_systems(design: Design) -> None:
    """Print each system with the scorers that it comes to have, at their keyboard weights."""
    for corpus, systems in design.systems.items():
        _print([f"{corpus}:"])
        for name, system in systems.items():
            fitted = system.fitted(design.registry)
            weights = [
                f"{scorer}={'fitted' if scorer in fitted else f'{weight:g}'}"
                for scorer, weight in system.manifest.weights["keyboard"].items()
            ]
            _print([f"{_GAP}{name}: {', '.join(weights)}"])


def _width() -> int:
    return min(_WIDEST, shutil.get_terminal_size().columns) if sys.stdout.isatty() else _WIDEST


def _print(lines: Iterable[str]) -> None:
    for line in lines:
        print(*_wrapped(line, _width()), sep="\n")


def _report(results: Results, width: int) -> Iterator[str]:
    yield results.title
    for comparison in results.comparisons:
        yield from ("", wording.heading(comparison), *_answer(comparison, width))
    grids = [(f"{each.corpus}, {each.mode}: other figures", _others(each)) for each in results.comparisons]
    grids = [(title, grid) for title, grid in grids if len(grid[0]) > 1]
    for title, grid in grids + [(name, wording.grid(rows)) for name, rows in results.tables.items() if rows]:
        yield from ("", title, *_lines(grid, width))
    if wording.has_cached(results.comparisons):
        yield wording.CACHED_NOTE
    yield ""
    for name, parts in results.corpora.items():
        yield f"{name}. {wording.corpus_summary(parts)}"
    yield f"Signature {results.signature.id}"


def _answer(comparison: Comparison, width: int) -> Iterator[str]:
    grid = [wording.answer_header(comparison)]
    for baseline, *rows in wording.by_baseline(comparison):
        grid.append(wording.answer(comparison, baseline))
        grid += [[_GAP + row.system, *wording.answer(comparison, row)[1:]] for row in rows]
    room = width - sum(max(map(cell_len, column)) + len(_GAP) for column in list(zip(*grid, strict=True))[1:])
    yield from _lines(grid, width, max(room, _NARROWEST_NAMES))
    for row in comparison.rows:
        if row.fitted:
            yield f"Fitted for {row.system}: {', '.join(wording.fitted_weights(row))}"


def _others(comparison: Comparison) -> list[list[str]]:
    metrics = comparison.metrics()
    del metrics[comparison.leading_metric()]
    rows = [
        [row.system, *(wording.figure(comparison, row, name) for name in metrics)] for row in comparison.rows
    ]
    return [["system", *map(wording.column_title, metrics.values())], *rows]


def _lines(grid: list[list[str]], width: int, widest_name: int = _WIDEST // 2) -> Iterator[str]:
    """Long names wrap. Columns that do not fit go on below, after the names again: no figure is cut short."""
    grid = [
        [piece, *(cell if at == 0 else "" for cell in cells)]
        for name, *cells in grid
        for at, piece in enumerate(_wrapped(name, widest_name))
    ]
    names, *columns = [
        _padded(column, left=at == 0 or column[0] == "verdict")
        for at, column in enumerate(zip(*grid, strict=True))
    ]
    lines = names
    for column in columns:
        if lines is not names and cell_len(lines[0] + _GAP + column[0]) > width:
            yield from (*map(str.rstrip, lines), "")
            lines = names
        lines = [line + _GAP + cell for line, cell in zip(lines, column, strict=True)]
    yield from map(str.rstrip, lines)


def _wrapped(line: str, width: int) -> list[str]:
    """The line in pieces that fit, with room to spare where its characters are wide."""
    if cell_len(line) <= width:
        return [line]
    characters = width * len(line) // max(cell_len(line), len(line))
    return textwrap.wrap(line, characters, subsequent_indent=2 * _GAP, break_on_hyphens=False)


def _padded(column: tuple[str, ...], left: bool) -> list[str]:
    widest = max(map(cell_len, column))
    spaces = [" " * (widest - cell_len(cell)) for cell in column]
    return [cell + space if left else space + cell for cell, space in zip(column, spaces, strict=True)]
