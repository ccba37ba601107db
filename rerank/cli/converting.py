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
from rerank.pipeline.loading import model_folder
from rerank.pipeline.registry import discover
from rerank.text.language import language_for
from rerank.text.vocabulary import Vocabulary

Format = Annotated[str, Option("--format", help="The other side's format: arpa.")]


def import_model(
    file: Annotated[str, Argument(help="An ARPA file, plain or compressed; - is standard input.")],
    output: options.OutputFolder,
    language: options.Language = None,
    encoding: options.Encoding = None,
    file_format: Format = "arpa",
) -> None:
    """Make a model from another toolkit's n-grams."""
    from rerank.ngram.arpa import read_arpa

    _require_known(file_format)
    weights = {"ngram": 1.0}
    manifest = Manifest(
        language=language or "en",
        weights={"keyboard": weights, "keypad": weights},
        filters=list(DEFAULT_FILTERS),
        recipe={"imported": Path(file).name},
    )
    with writing_model(output, manifest) as folder:
        vocabulary, trie = read_arpa(file, language_for(manifest.language), encoding)
        vocabulary.save(folder / VOCABULARY_FILE)
        Table.from_trie(trie, bits=16).save(folder / NGRAM_FILE)
    print(summary(output))


def export_model(
    name: Annotated[str | None, Argument(metavar="[MODEL]", help="The same as --model.")] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="The file to write, compressed if it ends in .gz or .xz.")
    ] = None,
    model: options.Model = "en",
    file_format: Format = "arpa",
) -> None:
    """Write a model's n-grams for other toolkits. Scorers and filters do not travel with them."""
    from rerank.ngram.arpa import arpa_text
    from rerank.text.writer import write_text

    _require_known(file_format)
    folder = model_folder(name or model, discover())
    language = language_for(open_model(folder).language)
    table = Table.load(folder / NGRAM_FILE)
    if table.additive:
        raise RerankError(
            "ARPA cannot hold Laplace interpolation, which does not back off. Use another smoothing."
        )
    if output and output.resolve().parent == folder.resolve() and output.exists():
        raise RerankError(f"{output} is part of the model's folder. Export to another file.")
    text = arpa_text(Vocabulary.load(folder / VOCABULARY_FILE, language), table.to_trie())
    if output is None or str(output) == "-":
        sys.stdout.buffer.writelines(piece.encode() for piece in text)
    else:
        write_text(output, text)


def _require_known(file_format: str) -> None:
    if file_format != "arpa":
        raise unknown_name("format", file_format, ["arpa"])
