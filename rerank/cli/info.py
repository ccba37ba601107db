"""`rerank info`."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Argument

from rerank.cli import options
from rerank.model.folder import CARD_FILE, NGRAM_FILE
from rerank.ngram.table import Table
from rerank.pipeline.discovery import discover
from rerank.pipeline.models import Model, resolve_model


def command(
    name: Annotated[str | None, Argument(metavar="[MODEL]", help="The same as --model.")] = None,
    model: options.Model = "en",
    plugin: options.Plugins = None,
    as_json: options.Json = False,
) -> None:
    """Check a model's files, and describe it."""
    facts = _facts(resolve_model(name or model, discover(plugin or [])))
    if as_json:
        print(json.dumps(facts))
        return
    rows = [(key, facts[key]) for key in ("folder", "format", "language", "mix")]
    rows += [("extends", "{name}, SHA-256 {sha256}".format(**facts["base"]))] if facts["base"] else []
    rows += [("needs", f"{kind}, from {origin}") for kind, origin in facts["needs"].items()]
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
    model = resolve_model(folder, discover())
    facts = _facts(model)
    own = (
        f"it extends {model.manifest.base.name}"
        if model.manifest.base
        else f"{facts['ngrams'][0]:,} tokens in the vocabulary, {sum(facts['ngrams']):,} n-grams"
    )
    return f"Wrote {folder}: {own}, {_in_units(sum(facts['files'].values()))}."


def _facts(model: Model) -> dict[str, Any]:
    folder, manifest, card = model.folder, model.manifest, model.path(CARD_FILE)
    return {
        "folder": str(folder),
        "format": manifest.rerank_format,
        "base": manifest.base and {"name": manifest.base.name, "sha256": manifest.base.sha256},
        "needs": manifest.needs,
        "language": manifest.language,
        "mix": manifest.mix,
        "ngrams": Table.load(model.path(NGRAM_FILE)).entry_counts,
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
