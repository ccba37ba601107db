"""Figures and sizes in words, the same on the terminal and in the page."""

import dataclasses
from typing import Any

from rerank.evaluation.bootstrap import Figure
from rerank.evaluation.metrics import Metric
from rerank.experiments.results import Comparison, Row

NOTHING = "–"
CACHED_MARK = "*"
CACHED_NOTE = f"{CACHED_MARK} Cached: timed in an earlier run, perhaps under another load."

_VERDICTS = {"better": "better", "worse": "worse", "undecided": "no clear difference"}


def number(value: float | None, metric: Metric) -> str:
    return NOTHING if value is None else f"{value:z,.{metric.decimals}f}"


def interval(figure: Figure, metric: Metric) -> str:
    return "" if figure.low is None else f"{number(figure.low, metric)} to {number(figure.high, metric)}"


def figure(comparison: Comparison, row: Row, name: str) -> str:
    mark = CACHED_MARK if comparison.is_cached(row, name) else ""
    return number(row.figures[name].value, comparison.metrics()[name]) + mark


def has_cached(comparisons: list[Comparison]) -> bool:
    return any(each.is_cached(row, name) for each in comparisons for row in each.rows for name in row.figures)


def answer_header(comparison: Comparison) -> list[str]:
    leading = comparison.metrics()[comparison.leading_metric()]
    return ["system", column_title(leading), "difference", "95% interval", "p", "verdict"]


def answer(comparison: Comparison, row: Row) -> list[str]:
    """The leading figure, and its paired difference from the baseline's."""
    name = comparison.leading_metric()
    own, metric = row.figures[name], comparison.metrics()[name]
    cells = [row.system, figure(comparison, row, name)]
    if row.system == row.baseline or own.difference is None:
        return [*cells, "", "", "", "baseline" if row.system == row.baseline else ""]
    difference, low, high = (
        NOTHING if value is None else f"{value:+z,.{metric.decimals}f}"
        for value in (own.difference, own.difference_low, own.difference_high)
    )
    same = own.difference == own.difference_low == own.difference_high == 0
    verdict = "the same" if same else _VERDICTS[comparison.verdict(row, name)] if metric.better else ""
    return [*cells, difference, f"{low} to {high}", p_value(own), verdict]


def by_baseline(comparison: Comparison) -> list[list[Row]]:
    """For each baseline, its row and then those that are compared with it."""
    rows = {row.system: row for row in comparison.rows}
    groups: dict[str, list[Row]] = {}
    for row in comparison.rows:
        first = dataclasses.replace(rows[row.baseline], baseline=row.baseline)
        groups.setdefault(row.baseline, [first]).extend([row] if row.system != row.baseline else [])
    return list(groups.values())


def fitted_weights(row: Row) -> list[str]:
    """Each fitted weight after its name; over folds, its range."""
    ranges = {name: sorted({fold[name] for fold in row.weights}) for name in row.fitted}
    return [
        f"{name} {each[0]:g}" + (f" to {each[-1]:g} by fold" if len(each) > 1 else "")
        for name, each in ranges.items()
    ]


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
