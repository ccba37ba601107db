"""The files of the output folder."""

import csv
import dataclasses
import io
from collections.abc import Iterable, Iterator
from operator import attrgetter
from pathlib import Path

import msgspec

from rerank.experiments.reports.page import page
from rerank.experiments.results import Results
from rerank.text.writer import write_text

_NUMBERS = ("value", "low", "high", "difference", "p")
_PAIRED_INTERVAL = ("difference_low", "difference_high")
_STARTS_A_FORMULA = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_all(results: Results, folder: Path) -> None:
    write_text(folder / "results.json", [_as_json(results), "\n"])
    write_text(folder / "results.csv", [_as_csv(_figures(results))])
    write_text(folder / "sentences.csv", [_as_csv(_examples(results))])
    write_text(folder / "signature.csv", [_as_csv(_signature(results))])
    write_text(folder / "report.html", [page(results)])


def _as_json(results: Results) -> str:
    """Nothing in it tells what was cached, so that a second run writes the same file."""
    content = msgspec.to_builtins(results)
    for comparison in content["comparisons"]:
        for row in comparison["rows"]:
            del row["cached_timing"]
    return msgspec.json.format(msgspec.json.encode(content)).decode()


def _figures(results: Results) -> Iterator[Iterable[object]]:
    yield "corpus", "mode", "system", "baseline", "metric", *_NUMBERS, "signature", *_PAIRED_INTERVAL
    for each in results.comparisons:
        for row in each.rows:
            for name, figure in row.figures.items():
                place = each.corpus, each.mode, row.system, row.baseline, name
                numbers, paired = (attrgetter(*names)(figure) for names in (_NUMBERS, _PAIRED_INTERVAL))
                yield *place, *numbers, results.signature.id, *paired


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
