"""`rerank plugins`."""

import inspect
import json
from pathlib import Path

from rerank.cli import options
from rerank.cli.info import print_columns
from rerank.contract.registry import Entry
from rerank.pipeline.discovery import discover
from rerank.pipeline.faults import explain


def command(plugin: options.Plugins = None, as_json: options.Json = False) -> None:
    """List what is installed: generators, scorers, filters, commands and models."""
    rows = [
        (entry.name, entry.role, entry.origin, _purpose(entry)) for entry in discover(plugin or []).entries
    ]
    if as_json:
        print(
            json.dumps([dict(zip(("name", "role", "origin", "purpose"), row, strict=True)) for row in rows])
        )
    else:
        print_columns(rows)


def _purpose(entry: Entry) -> str:
    if isinstance(entry.target, Path):
        return str(entry.target)
    try:
        return (inspect.getdoc(entry.factory) or "").partition("\n")[0]
    except Exception as error:
        return f"Broken: it {explain(error)}."
