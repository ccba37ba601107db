"""The tables on standard output."""

import shutil
import sys
from collections.abc import Iterator

from rich.cells import cell_len

from rerank.experiments.reports import wording
from rerank.experiments.results import Comparison, Results

_GAP = "  "


def show(results: Results) -> None:
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    print(results.title)
    for name, parts in results.corpora.items():
        print(f"{name}. {wording.corpus_summary(parts)}")
    grids = [(wording.heading(each), _grid(each)) for each in results.comparisons]
    for title, grid in [
        *grids,
        *((name, wording.grid(rows)) for name, rows in results.tables.items() if rows),
    ]:
        print(f"\n{title}", *_lines(grid, width), sep="\n")
    print(f"\nSignature {results.signature.id}")


def _grid(comparison: Comparison) -> list[list[str]]:
    """The leading metric comes first, with its interval and its test."""
    metrics, leading = comparison.metrics(), comparison.leading_metric()
    first = metrics.pop(leading)
    grid = [["system", wording.column_title(first), "95% interval", "p", "against"]]
    grid[0] += map(wording.column_title, metrics.values())
    for row in comparison.rows:
        figure = row.figures[leading]
        grid.append([row.system, wording.number(figure.value, first), wording.interval(figure, first)])
        grid[-1] += [wording.p_value(figure), row.baseline]
        grid[-1] += [wording.number(row.figures[name].value, metric) for name, metric in metrics.items()]
    return grid


def _lines(grid: list[list[str]], width: int) -> Iterator[str]:
    """Columns that do not fit go on below, after the first column again: no figure is cut short."""
    names, *columns = [_padded(column, left=at == 0) for at, column in enumerate(zip(*grid, strict=True))]
    lines = names
    for column in columns:
        if lines is not names and cell_len(lines[0] + _GAP + column[0]) > width:
            yield from (*lines, "")
            lines = names
        lines = [line + _GAP + cell for line, cell in zip(lines, column, strict=True)]
    yield from lines


def _padded(column: tuple[str, ...], left: bool) -> list[str]:
    widest = max(map(cell_len, column))
    spaces = [" " * (widest - cell_len(cell)) for cell in column]
    return [cell + space if left else space + cell for cell, space in zip(column, spaces, strict=True)]
