"""The one reader of word lists."""

import os
from collections.abc import Iterator


def read_word_list(
    path: str | os.PathLike[str], encoding: str | None = None, language: str = "en"
) -> Iterator[tuple[str, float | None]]:
    """Each word or phrase of a list, with its count if it has one. Of a shortcut, the expansion is given.

    The format is recognised by content, and the file is decoded as by `read_lines`.
    """
    from rerank.text.documents import open_document  # Suggesting needs none of the formats.

    with open_document(path, encoding, language, listed=True) as document:
        for entry in document.entries():
            yield entry.text, entry.count
