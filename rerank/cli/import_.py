"""`rerank import`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from rerank.cli import options
from rerank.cli.info import summary
from rerank.errors import RerankError
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE, writing_model
from rerank.model.manifest import DEFAULT_FILTERS, Manifest
from rerank.ngram.table import Table
from rerank.ngram.trie import Trie
from rerank.text.language import Language, language_for
from rerank.text.vocabulary import Vocabulary


def command(
    file: Annotated[
        str, Argument(help="An ARPA file, plain or compressed, or a Presage database; - is standard input.")
    ],
    output: options.OutputFolder,
    language: options.Language = None,
    encoding: options.Encoding = None,
    file_format: options.Format = None,
) -> None:
    """Make a model from another toolkit's n-grams."""
    from rerank.ngram.arpa import read_arpa
    from rerank.ngram.presage import is_sqlite

    file_format = options.chosen_format(file_format, presage_by_default=is_sqlite(file))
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


def _read_presage(file: str, language: Language) -> tuple[Vocabulary, Trie]:
    from rerank.ngram.counting import from_counts
    from rerank.ngram.presage import read_presage

    counts = read_presage(file, language)
    if not counts[0]:
        raise RerankError(f"{file} has no words. Name a database that Presage has learned into.")
    return from_counts(counts, language)
