"""`rerank export`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from rerank.cli import options
from rerank.errors import RerankError
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE, open_model
from rerank.ngram.table import Table
from rerank.pipeline.discovery import discover
from rerank.pipeline.models import model_folder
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
) -> None:
    """Write a model's n-grams for other toolkits. Scorers do not travel with them."""
    from rerank.ngram.arpa import arpa_text
    from rerank.text.writer import write_text

    file_format = options.chosen_format(
        file_format, presage_by_default=bool(output and output.suffix == ".db")
    )
    folder = model_folder(name or model, discover())
    manifest = open_model(folder)
    table = Table.load(folder / NGRAM_FILE)
    if table.additive:
        raise RerankError(
            "Laplace interpolation does not back off, so it cannot be exported. Use another smoothing."
        )
    if output and output.resolve().parent == folder.resolve() and output.exists():
        raise RerankError(f"{output} is part of the model's folder. Export to another file.")
    vocabulary = Vocabulary.load(folder / VOCABULARY_FILE, language_for(manifest.language))
    output = None if str(output) == "-" else output
    if file_format == "presage":
        _write_presage(output, vocabulary, table, filtered="offensive" in manifest.filters and not unfiltered)
    elif output:
        write_text(output, arpa_text(vocabulary, table.to_trie()))
    else:
        sys.stdout.buffer.writelines(piece.encode() for piece in arpa_text(vocabulary, table.to_trie()))


def _write_presage(output: Path | None, vocabulary: Vocabulary, table: Table, filtered: bool) -> None:
    """Write the n-grams as Presage's database. It has no filter, so what ours would hide is left out."""
    from rerank.filters.offensive import WordList
    from rerank.ngram.counting import to_counts
    from rerank.ngram.presage import is_sqlite, write_presage

    if output is None:
        raise RerankError("A Presage database cannot go to standard output. Name a file with -o.")
    if is_sqlite(output):
        raise RerankError(
            f"{output} is a database, and may hold learned words. Move it away, or name a new file."
        )
    keeps = WordList(vocabulary.language.code).is_clean if filtered else bool
    write_presage(output, to_counts(vocabulary, table.to_trie(), keeps))
