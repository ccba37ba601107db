"""The files of the output folder."""

import csv
import dataclasses
import io
from collections.abc import Iterable, Iterator
from pathlib import Path

import msgspec

from rerank.experiments.reports.page import page
from rerank.experiments.results import Results
from rerank.text.writer import write_text

_STARTS_A_FORMULA = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_all(results: Results, folder: Path) -> None:
    write_text(folder / "results.json", [msgspec.json.format(msgspec.json.encode(results)).decode(), "\n"])
    write_text(folder / "results.csv", [_as_csv(_figures(results))])
    write_text(folder / "sentences.csv", [_as_csv(_examples(results))])
    write_text(folder / "signature.csv", [_as_csv(_signature(results))])
    write_text(folder / "report.html", [page(results)])


def _figures(results: Results) -> Iterator[Iterable[object]]:
    yield (
        "corpus",
        "mode",
        "system",
        "baseline",
        "metric",
        "value",
        "low",
        "high",
        "difference",
        "p",
        "signature",
    )
    for each in results.comparisons:
        for row in each.rows:
            for name, figure in row.figures.items():
                numbers = dataclasses.astuple(figure)
                yield each.corpus, each.mode, row.system, row.baseline, name, *numbers, results.signature.id


def _examples(results: Results) -> Iterator[Iterable[object]]:
    yield "corpus", "mode", "system", "scorer", "keys_saved", "sentence"
    for each in results.comparisons:
        for row in each.rows:
            for example in row.examples:
                yield each.corpus, each.mode, row.system, example.scorer, example.keys_saved, example.text


def _signature(results: Results) -> Iterator[Iterable[object]]:
    yield "part", "name", "value"
    for part, content in dataclasses.asdict(results.signature).items():
        for name, value in content.items() if isinstance(content, dict) else [("", content)]:
            yield part, name, value


def _as_csv(rows: Iterable[Iterable[object]]) -> str:
    """Text is always quoted, and what a spreadsheet would take for a formula gets an apostrophe before it."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(_STARTS_A_FORMULA) else cell
            for cell in row
        )
    return text.getvalue()
