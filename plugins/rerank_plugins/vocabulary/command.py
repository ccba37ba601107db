"""`rerank vocabulary`."""

import sys
import warnings
from collections import Counter
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import rerank


def vocabulary(
    tagged: Annotated[
        list[Path], Argument(help="A tagged corpus: CoNLL-U, or text of word/tag or word_TAG.")
    ],
    size: Annotated[int, Option("--size", "-n", min=1, max=1_000_000, help="How many words.")] = 15_000,
    output: Annotated[
        Path | None, Option("--output", "-o", help="The file to write; standard output by default.")
    ] = None,
    language: Annotated[str, Option("--language", "-l", help="An ISO 639 code.")] = "en",
    names: Annotated[
        list[Path] | None, Option(help="A list with a name first on each line. Repeatable.")
    ] = None,
    wordnet: Annotated[
        Path | None, Option(help="WordNet's folder; for English, that of Debian's wordnet-base by default.")
    ] = None,
    unclassed: Annotated[bool, Option(help="Also admit very common words that no source has.")] = True,
    encoding: Annotated[str | None, Option(help="The input's encoding, instead of a guess.")] = None,
) -> None:
    """Choose a vocabulary of ordinary words, for rerank train --vocabulary."""
    from rerank_plugins.vocabulary.sources import Sources, base_language
    from rerank_plugins.vocabulary.wordnet import DEBIAN_FOLDER

    wants_wordnet = base_language(language) == "en"
    if wants_wordnet and not wordnet and DEBIAN_FOLDER.is_dir():
        wordnet = DEBIAN_FOLDER
    entries = Sources(tagged, language, wordnet, names or (), encoding).vocabulary(size, unclassed)
    rows = [("word", "frequency", "class"), *entries]
    _write("".join("\t".join(map(str, row)) + "\n" for row in rows), output)
    if wants_wordnet and not wordnet:
        _warn("No WordNet was found, so nouns were not widened. Install wordnet-base, or pass --wordnet DIR.")
    if len(entries) < size:
        _warn(f"The sources have only {len(entries):,} words to offer. Add a larger corpus for more.")
    classes = Counter(entry.word_class for entry in entries).most_common()
    print(
        f"{len(entries):,} words:", ", ".join(f"{count:,} {each}" for each, count in classes), file=sys.stderr
    )


def _write(table: str, output: Path | None) -> None:
    if output is None:
        sys.stdout.buffer.write(table.encode())
        return
    try:
        # Without the byte-order mark, Excel reads the file in a legacy code page.
        output.write_bytes(table.encode("utf-8" if table.isascii() else "utf-8-sig"))
    except OSError as error:
        raise rerank.RerankError(f"Cannot write {output}: {error.strerror}. Check the path.") from error


def _warn(message: str) -> None:
    warnings.warn(message, rerank.RerankWarning, stacklevel=3)
