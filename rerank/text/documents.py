"""The one reader of texts: what a person wrote in a file, whatever its format."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

from rerank.text.controls import visible_text
from rerank.text.formats import archives, columns, table
from rerank.text.formats.items import Entry, Format, Message
from rerank.text.reader import files_at, left_out_if_unread
from rerank.text.source import File, Source, open_source
from rerank.text.tokens import Tokeniser
from rerank.text.unwrap import unwrap


@dataclass(frozen=True)
class Document:
    source: Source
    format: Format

    def items(self) -> Iterator[Message | Entry]:
        """The messages or entries. A format that is known but not read raises `NotTextError`."""
        return self.format.read(self.source)

    def lines(self, tokeniser: Tokeniser | None = None, wrapped: bool | None = None) -> Iterator[str]:
        """Everybody's text, a message or paragraph a line. With a `tokeniser`, hard-wrapped lines are joined."""
        if self.format is table.PLAIN:
            yield from unwrap(self.source.lines(), tokeniser, wrapped) if tokeniser else self.source.lines()
            return
        for item in self.items():
            yield from self.lines_of(item, tokeniser, wrapped)

    def lines_of(
        self, item: Message | Entry, tokeniser: Tokeniser | None, wrapped: bool | None = None
    ) -> Iterable[str]:
        lines = [line.strip() for line in visible_text(item.text).split("\n")]
        return filter(None, unwrap(lines, tokeniser, wrapped) if tokeniser and self.format.wraps else lines)

    def entries(self) -> Iterator[Entry]:
        """The file as a word list. The lines of a text, such as a .docx, are read as a list's rows."""
        if not self.format.is_list:
            return columns.read_rows(self.lines(), self.source.name)
        return (item if isinstance(item, Entry) else Entry(item.text) for item in self.items())


@contextmanager
def open_document(
    file: File, encoding: str | None, language: str, *, listed: bool = False, verbatim: bool = False
) -> Iterator[Document]:
    """Open a file and recognise its format. If it is `listed`, what would be plain text is a word list."""
    with ExitStack() as stack:
        source = stack.enter_context(open_source(file, encoding, language, verbatim))
        if archives.is_zip(source):
            if found := table.recognise_zip(source):
                yield Document(source, found)
                return
            source = stack.enter_context(archives.only_text(source, table.is_exported_in_zip))
        found = table.recognise(source)
        yield Document(source, table.WORD_LIST if listed and found is table.PLAIN else found)


def read_texts(
    path: File,
    encoding: str | None,
    language: str,
    tokeniser: Tokeniser | None = None,
    wrapped: bool | None = None,
) -> Iterator[str]:
    """`Document.lines` of each file at or under `path`. In a folder, what is not text is left out."""
    for file in files_at(path):
        with left_out_if_unread(file, path), open_document(file, encoding, language) as document:
            yield from document.lines(tokeniser, wrapped)
