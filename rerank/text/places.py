"""A file's text with the place of each character, for pointing at a word."""

import bisect
import itertools
from collections.abc import Iterable, Iterator

from rerank.text.documents import Document, open_document
from rerank.text.formats.items import Entry, Span
from rerank.text.source import File


class PlacedLine:
    """A line of a file's text. It is the `number`th, which serves as its place in a file that has no lines."""

    def __init__(self, spans: list[Span], number: int) -> None:
        self.text = "".join([span.text for span in spans])
        self._spans, self._number = spans, number
        self._starts = [0, *itertools.accumulate(len(span.text) for span in spans)]

    def place(self, offset: int) -> tuple[int, int]:
        """The line and column, both from 1, of `text[offset]`."""
        index = bisect.bisect_right(self._starts, offset) - 1
        span = self._spans[index]
        if not span.line:
            return self._number, offset + 1
        return span.line, span.column + offset - self._starts[index] + 1


def read_placed(file: File, encoding: str | None, language: str) -> Iterator[PlacedLine]:
    """The lines that have text, as `read_texts` finds them, but with their invisible characters."""
    with open_document(file, encoding, language, verbatim=True) as document:
        lines = (line for spans in _messages(document) for line in _lines(spans))
        for number, line in enumerate(filter(None, lines), 1):
            yield PlacedLine(line, number)


def _messages(document: Document) -> Iterator[Iterable[Span]]:
    items = list(document.items()) if document.format.is_list else document.items()
    rows: list[str] = []
    for item in items:
        if not isinstance(item, Entry):
            yield item.spans
        elif not item.line:
            yield [Span(item.text)]
        else:
            rows = rows or list(document.source.lines())
            yield _in_row(item, rows[item.line - 1])


def _in_row(entry: Entry, row: str) -> Iterator[Span]:
    """An entry's words at their columns. They may come from several cells, as a contact's names do."""
    column = 0
    for word in entry.text.split():
        column = max(row.find(word, column), row.find(word), 0)
        yield Span(f"{word} ", entry.line, column)
        column += len(word)


def _lines(spans: Iterable[Span]) -> Iterator[list[Span]]:
    line: list[Span] = []
    for span in spans:
        for index, text in enumerate(span.text.split("\n")):
            if index:
                yield line
                line = []
            if text:
                line.append(span._replace(text=text))
    yield line
