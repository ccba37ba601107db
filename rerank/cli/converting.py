"""`rerank import` and `rerank export`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from rerank.cli import options
from rerank.cli.describing import summary
from rerank.errors import RerankError, unknown_name
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE, open_model, writing_model
from rerank.model.manifest import DEFAULT_FILTERS, Manifest
from rerank.ngram.table import Table
from rerank.ngram.trie import Trie
from rerank.pipeline.loading import model_folder
from rerank.pipeline.registry import discover
from rerank.text.language import Language, language_for
from rerank.text.vocabulary import Vocabulary

_FORMATS = ("arpa", "presage")

Format = Annotated[str | None, Option("--format", help="arpa or presage; by default, as the file suggests.")]


def import_model(
    file: Annotated[
        str, Argument(help="An ARPA file, plain or compressed, or a Presage database; - is standard input.")
    ],
    output: options.OutputFolder,
    language: options.Language = None,
    encoding: options.Encoding = None,
    file_format: Format = None,
) -> None:
    """Make a model from another toolkit's n-grams."""
    from rerank.ngram.arpa import read_arpa
    from rerank.ngram.presage import is_sqlite

    file_format = _chosen(file_format, presage_by_default=is_sqlite(file))
    weights = {"ngram": 1.0}
    manifest = Manifest(
        language=language or "en",
        weights={"keyboard": weights, "keypad": weights},
        filters=list(DEFAULT_FILTERS),
        recipe={"imported": Path(file).name},
    )
    with writing_model(output, manifest) as folder:
        rules = language_for(manifest.language)
        vocabulary, trie = (
            read_arpa(file, rules, encoding) if file_format == "arpa" else _read_presage(file, rules)
        )
        vocabulary.save(folder / VOCABULARY_FILE)
        Table.from_trie(trie, bits=16).save(folder / NGRAM_FILE)
    print(summary(output))


def export_model(
    name: Annotated[str | None, Argument(metavar="[MODEL]", help="The same as --model.")] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="The file to write, compressed if it ends in .gz or .xz.")
    ] = None,
    model: options.Model = "en",
    file_format: Format = None,
    unfiltered: options.Unfiltered = False,
) -> None:
    """Write a model's n-grams for other toolkits. Scorers do not travel with them."""
    from rerank.ngram.arpa import arpa_text
    from rerank.text.writer import write_text

    file_format = _chosen(file_format, presage_by_default=bool(output and output.suffix == ".db"))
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


def _chosen(file_format: str | None, presage_by_default: bool) -> str:
    if file_format is not None and file_format not in _FORMATS:
        raise unknown_name("format", file_format, _FORMATS)
    return file_format or ("presage" if presage_by_default else "arpa")


def _read_presage(file: str, language: Language) -> tuple[Vocabulary, Trie]:
    from rerank.ngram.counting import from_counts
    from rerank.ngram.presage import read_presage

    counts = read_presage(file, language)
    if not counts[0]:
        raise RerankError(f"{file} has no words. Name a database that Presage has learned into.")
    return from_counts(counts, language)


def _write_presage(output: Path | None, vocabulary: Vocabulary, table: Table, filtered: bool) -> None:
    """Presage has no filter, so what ours would hide is left out."""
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
