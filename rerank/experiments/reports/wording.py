"""Figures and sizes in words, the same on the terminal and in the page."""

from typing import Any

from rerank.evaluation.bootstrap import Figure
from rerank.evaluation.metrics import Metric
from rerank.experiments.results import Comparison

NOTHING = "–"


def number(value: float | None, metric: Metric) -> str:
    return NOTHING if value is None else f"{value:z,.{metric.decimals}f}"


def interval(figure: Figure, metric: Metric) -> str:
    return "" if figure.low is None else f"{number(figure.low, metric)} to {number(figure.high, metric)}"


def p_value(figure: Figure) -> str:
    return NOTHING if figure.p is None else f"{figure.p:.3f}" if figure.p >= 0.0005 else f"{figure.p:.0e}"


def column_title(metric: Metric) -> str:
    return f"{metric.title} {metric.unit.strip()}".strip()


def heading(comparison: Comparison) -> str:
    return f"{comparison.corpus}, {comparison.mode}: {comparison.words:,} words in {comparison.lines:,} lines"


def corpus_summary(parts: dict[str, dict[str, int]]) -> str:
    sizes = ", ".join(f"{role} {part['words']:,}" for role, part in parts.items())
    if "shared" not in (test := parts["test"]):
        return f"Words: {sizes}. No training text is given, so shared sentences are not counted."
    share = test["shared"] / max(test["sentences"], 1)
    return (
        f"Words: {sizes}. {test['shared']:,} of {test['sentences']:,} test sentences ({share:.1%}) "
        "are also in the training text."
    )


def grid(rows: list[dict[str, Any]]) -> list[list[str]]:
    """A user's own table as text, with its header first."""
    header = list(dict.fromkeys(name for row in rows for name in row))
    return [header, *([_cell(row.get(name)) for name in header] for row in rows)]


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.2f}" if abs(value) >= 10 else f"{value:.4g}"
    return NOTHING if value is None else str(value)
