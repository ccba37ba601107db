"""`rerank info`."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Argument

from rerank.cli import options
from rerank.model.folder import NGRAM_FILE, open_model
from rerank.ngram.table import Table
from rerank.pipeline.discovery import discover
from rerank.pipeline.models import model_folder


def command(
    name: Annotated[str | None, Argument(metavar="[MODEL]", help="The same as --model.")] = None,
    model: options.Model = "en",
    as_json: options.Json = False,
) -> None:
    """Check a model's files, and describe it."""
    facts = _facts(model_folder(name or model, discover()))
    if as_json:
        print(json.dumps(facts))
        return
    rows = [(key, facts[key]) for key in ("folder", "format", "language", "mix")]
    rows += [(f"{order}-grams", f"{count:,}") for order, count in enumerate(facts["ngrams"], 1)]
    rows += [
        (mode, ", ".join(f"{n}={w:g}" for n, w in weights.items()))
        for mode, weights in facts["weights"].items()
    ]
    rows += [("filters", ", ".join(facts["filters"]) or "none")]
    rows += [(file, _in_units(size)) for file, size in facts["files"].items()]
    rows += [("card", facts["card"])] if facts["card"] else []
    print_columns(rows)


def summary(folder: Path) -> str:
    """One line on a model that was just written."""
    facts = _facts(folder)
    return (
        f"Wrote {folder}: {facts['ngrams'][0]:,} tokens in the vocabulary, {sum(facts['ngrams']):,} n-grams, "
        f"{_in_units(sum(facts['files'].values()))}."
    )


def _facts(folder: Path) -> dict[str, Any]:
    manifest = open_model(folder)
    card = folder / "CARD.md"
    return {
        "folder": str(folder),
        "format": manifest.rerank_format,
        "language": manifest.language,
        "mix": manifest.mix,
        "ngrams": Table.load(folder / NGRAM_FILE).entry_counts,
        "weights": manifest.weights,
        "filters": manifest.filters,
        "source_weights": manifest.source_weights,
        "files": {name: record.size for name, record in manifest.files.items()},
        "card": str(card) if card.exists() else None,
    }


def _in_units(size: int) -> str:
    return f"{size / 1e6:.2f} MB" if size >= 100_000 else f"{size / 1e3:.1f} KB"


def print_columns(rows: list[Any]) -> None:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(str(cell).ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
