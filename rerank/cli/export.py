"""`rerank export`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from rerank.cli import options
from rerank.errors import RerankError, unknown_name
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE
from rerank.ngram.table import Table
from rerank.pipeline.discovery import discover
from rerank.pipeline.models import resolve_model
from rerank.text.language import language_for
from rerank.text.vocabulary import Vocabulary


def command(
    name: Annotated[str | None, Argument(metavar="[MODEL]", help="The same as --model.")] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="The file to write, compressed if it ends in .gz or .xz.")
    ] = None,
    model: options.Model = "en",
    file_format: options.Format = None,
    unfiltered: options.Unfiltered = False,
    apostrophe: Annotated[
        str | None,
        Option(help="In a Presage database: typographic (’), the default, or ascii (') for ConvAssist."),
    ] = None,
    plugin: options.Plugins = None,
) -> None:
    """Write a model's n-grams for other toolkits. Scorers do not travel with them."""
    from rerank.ngram.arpa import arpa_text
    from rerank.text.writer import write_text

    file_format = options.chosen_format(
        file_format, presage_by_default=bool(output and output.suffix == ".db")
    )
    if apostrophe is not None and file_format != "presage":
        raise RerankError("--apostrophe is for Presage databases only. Drop it, or add --format presage.")
    found = resolve_model(name or model, discover(plugin or []))
    manifest, table = found.manifest, Table.load(found.path(NGRAM_FILE))
    if table.additive:
        raise RerankError(
            "Laplace interpolation does not back off, so it cannot be exported. Use another smoothing."
        )
    if (
        output
        and output.exists()
        and output.resolve().parent in (each.folder.resolve() for each in found.lineage)
    ):
        raise RerankError(f"{output} is part of the model's folder. Export to another file.")
    vocabulary = Vocabulary.load(found.path(VOCABULARY_FILE), language_for(manifest.language))
    output = None if str(output) == "-" else output
    if output and not _is_replaceable(output, file_format):
        raise RerankError(f"{output} exists, and is not an earlier export. Move it away, or name a new file.")
    if file_format == "presage":
        filtered = "offensive" in manifest.filters and not unfiltered
        _write_presage(output, vocabulary, table, filtered, apostrophe or "typographic")
    elif output:
        write_text(output, arpa_text(vocabulary, table.to_trie()))
    else:
        sys.stdout.buffer.writelines(piece.encode() for piece in arpa_text(vocabulary, table.to_trie()))


def _is_replaceable(output: Path, file_format: str) -> bool:
    """Whether nothing would be lost but an ARPA file. A database has a refusal of its own."""
    from rerank.ngram.presage import is_sqlite
    from rerank.text.source import open_source

    if not output.is_file() or not output.stat().st_size:
        return True
    if file_format == "presage":
        return is_sqlite(output)
    try:
        with open_source(output, "latin-1", "en", verbatim=True) as source:
            return next(filter(None, map(str.strip, source.lines())), "") == "\\data\\"
    except RerankError:
        return False


def _write_presage(
    output: Path | None, vocabulary: Vocabulary, table: Table, filtered: bool, style: str
) -> None:
    """Write the n-grams as Presage's database. It has no filter, so what ours would hide is left out."""
    from rerank.filters.offensive import WordList
    from rerank.ngram.counting import to_counts
    from rerank.ngram.presage import APOSTROPHE_STYLES, is_sqlite, write_presage

    apostrophe = APOSTROPHE_STYLES.get(style, style)
    if apostrophe not in APOSTROPHE_STYLES.values():
        raise unknown_name("apostrophe", style, APOSTROPHE_STYLES)
    if output is None:
        raise RerankError("A Presage database cannot go to standard output. Name a file with -o.")
    if is_sqlite(output):
        raise RerankError(
            f"{output} is a database, and may hold learned words. Move it away, or name a new file."
        )
    keeps = WordList(vocabulary.language.code).is_clean if filtered else bool
    write_presage(output, to_counts(vocabulary, table.to_trie(), keeps), apostrophe)
