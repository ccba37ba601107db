"""Paired differences with their intervals, as SVG: a forest plot of the systems, and a curve for each sweep."""

import io
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rerank.experiments.reports import wording
from rerank.experiments.results import Comparison, Row

# Text stays text, for the browser to shape; and the salt keeps the ids the same from run to run.
_STYLE: Any = {"svg.fonttype": "none", "svg.hashsalt": "rerank", "text.parse_math": False, "font.size": 9}
_COLOURS = {"better": "#0b6e4f", "worse": "#b3261e", "undecided": "#666666"}
_MOST_IN_LEGEND = 10


class Plot(NamedTuple):
    caption: str
    svg: str


def plots(comparison: Comparison) -> Iterator[Plot]:
    for system, rows in comparison.sweeps().items():
        yield Plot(f"The sweep of {system}", _svg(partial(_curves, comparison, rows), 5.4, 2.9))
    name = comparison.leading_metric()
    rows = [
        row
        for row in comparison.rows
        if row.system != row.baseline and row.figures[name].difference is not None
    ]
    if rows:
        size = 4.2 + 0.075 * max(len(row.system) for row in rows), 0.7 + 0.24 * len(rows)
        yield Plot("Each system against its baseline", _svg(partial(_forest, comparison, rows), *size))


def _svg(draw: Callable[[Axes], None], width: float, height: float) -> str:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure = Figure((width, height), layout="constrained")
        panel = figure.subplots()
        panel.grid(color="#e6e6e6")
        panel.tick_params(length=0)
        panel.spines[:].set_visible(False)
        draw(panel)
        svg = io.StringIO()
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return svg.getvalue()


def _forest(comparison: Comparison, rows: list[Row], panel: Axes) -> None:
    panel.axvline(0, color="#1b1b1b", linewidth=0.8)
    for place, row in enumerate(rows):
        difference, low, high = _paired(comparison, row)
        colour = _COLOURS[comparison.verdict(row, comparison.leading_metric())]
        panel.plot([difference], [place], "o", color=colour, markersize=5)
        panel.plot([low, high], [place, place], color=colour, linewidth=1.5)
    panel.set_yticks(range(len(rows)), [row.system for row in rows])
    panel.set_ylim(len(rows) - 0.4, -0.6)
    panel.locator_params(axis="x", nbins=5)
    panel.set_xlabel(_axis_title(comparison, ", "))


def _curves(comparison: Comparison, rows: list[Row], panel: Axes) -> None:
    """The key with the most values runs along the axis, and each setting of the other keys has a curve."""
    points = [row.sweep.values for row in rows if row.sweep]
    along = max(points[0], key=lambda key: len({str(point[key]) for point in points}))
    numeric = all(type(point[along]) in (int, float) for point in points)
    curves = defaultdict(list)
    for point, row in zip(points, rows, strict=True):
        label = " ".join(f"{key}={value}" for key, value in point.items() if key != along)
        curves[label].append((point[along] if numeric else str(point[along]), *_paired(comparison, row)))
    panel.axhline(0, color="#1b1b1b", linewidth=0.8)
    for label, curve in curves.items():
        places, differences, lows, highs = zip(*(sorted(curve) if numeric else curve), strict=True)
        (line,) = panel.plot(places, differences, "o-" if numeric else "o", markersize=4, label=label)
        panel.vlines(places, lows, highs, color=line.get_color(), alpha=0.5)
    if 1 < len(curves) <= _MOST_IN_LEGEND:
        panel.legend(frameon=False)
    panel.set_xlabel(along)
    panel.set_ylabel(_axis_title(comparison, "\n"))


def _paired(comparison: Comparison, row: Row) -> list[float]:
    """The difference and its interval, with NaN, which is not drawn, for what is undefined."""
    own = row.figures[comparison.leading_metric()]
    return list(np.array([own.difference, own.difference_low, own.difference_high], float))


def _axis_title(comparison: Comparison, separator: str) -> str:
    metric = comparison.metrics()[comparison.leading_metric()]
    direction = {1: "higher is better", -1: "lower is better", 0: "from the baseline"}[metric.better]
    return f"difference in {wording.column_title(metric)}{separator}{direction}"
