"""Each system's figure with its interval, as SVG."""

import io
import warnings
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rerank.experiments.reports import wording
from rerank.experiments.results import Comparison

# Text stays text, for the browser to shape; and the salt keeps the ids the same from run to run.
_STYLE: Any = {"svg.fonttype": "none", "svg.hashsalt": "rerank", "text.parse_math": False, "font.size": 9}
_COLOURS = {"better": "#0b6e4f", "worse": "#b3261e", "undecided": "#666666"}
_MOST_PANELS = 2


def plot(comparison: Comparison) -> str:
    metrics, leading = comparison.metrics(), comparison.leading_metric()
    others = [name for name in ("err", "nwp", "da1", *metrics) if name in metrics and metrics[name].better]
    shown = list(dict.fromkeys([leading, *others]))[:_MOST_PANELS]
    names = [row.system for row in comparison.rows]
    margin, height = 0.4 + 0.075 * max(map(len, names)), 0.7 + 0.24 * len(names)
    width = margin + 3.6 * len(shown)
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure = Figure((width, height))
        figure.subplots_adjust(margin / width, 0.55 / height, 0.98, 1 - 0.1 / height, wspace=0.12)
        panels = figure.subplots(1, len(shown), sharey=True, squeeze=False)[0]
        for panel, name in zip(panels, shown, strict=True):
            _draw(panel, comparison, name)
        panels[0].set_yticks(range(len(names)), names)
        panels[0].set_ylim(len(names) - 0.4, -0.6)
        svg = io.StringIO()
        figure.savefig(
            svg, format="svg", metadata={"Date": None, "Creator": None, "Format": None, "Type": None}
        )
    return svg.getvalue()


def _draw(panel: Axes, comparison: Comparison, name: str) -> None:
    metric = comparison.metrics()[name]
    for place, row in enumerate(comparison.rows):
        own = row.figures[name]
        if own.value is not None:
            colour = _COLOURS[comparison.verdict(row, name)]
            panel.plot([own.value], [place], "o", color=colour, markersize=5)
            if own.low is not None and own.high is not None:
                panel.plot([own.low, own.high], [place, place], color=colour, linewidth=1.5)
    direction = {1: ", higher is better", -1: ", lower is better", 0: ""}[metric.better]
    panel.set_xlabel(wording.column_title(metric) + direction)
    panel.grid(color="#e6e6e6")
    panel.locator_params(axis="x", nbins=5)
    panel.ticklabel_format(axis="x", useOffset=False)
    panel.tick_params(length=0)
    panel.spines[:].set_visible(False)
