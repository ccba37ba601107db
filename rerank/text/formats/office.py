"""Word (.docx) and OpenDocument (.odt) texts: the body's paragraphs, as they read with changes accepted."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple
from xml.parsers import expat

from rerank.errors import RerankError
from rerank.text.formats.archives import members, open_zip
from rerank.text.formats.items import Message, Span
from rerank.text.limits import DEEPEST_NESTING, too_deep
from rerank.text.source import Source, explained


class _Dialect(NamedTuple):
    """A format's elements, by their names without a prefix."""

    member: str
    text: set[str]
    """Those whose characters are text."""
    characters: Mapping[str, str]
    unseen: set[str]


_PARAGRAPHS = ("p", "h")
_DOCX = _Dialect(
    "word/document.xml",
    {"t"},
    {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"},
    {"del", "moveFrom", "Fallback", "pPr", "rt"},
)
_ODT = _Dialect(
    "content.xml",
    {"p", "h", "span", "a", "meta", "ruby-base"},
    {"tab": "\t", "line-break": "\n", "s": " "},
    {"tracked-changes", "annotation", "note-citation", "automatic-styles"},
)


def read_docx(source: Source) -> Iterator[Message]:
    return _read(source, _DOCX)


def read_odt(source: Source) -> Iterator[Message]:
    return _read(source, _ODT)


def _read(source: Source, dialect: _Dialect) -> Iterator[Message]:
    body = _Body(dialect, source.name)
    damaged = RerankError(f"{source.name} is a damaged or locked document. Open it, and save a plain copy.")

    def refuse(*_: object) -> None:
        raise damaged

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = body.start, body.end
    parser.CharacterDataHandler = body.characters
    parser.EntityDeclHandler = refuse  # Entities can expand without a bound, and no editor writes them.
    with open_zip(source) as archive, explained(source.name):
        for member in members(source, archive, [dialect.member]):
            try:
                # In one piece: expat scans an unfinished tag again with each piece that it is fed.
                parser.Parse(member.stream.read(), True)
            except (expat.ExpatError, LookupError, ValueError):
                raise damaged from None
    return (Message([Span(text)]) for text in body.paragraphs)


class _Body:
    def __init__(self, dialect: _Dialect, name: str) -> None:
        self.paragraphs: list[str] = []
        self._dialect, self._name = dialect, name
        self._path: list[str] = []
        self._open: list[list[str]] = [[]]
        """The pieces of each open paragraph. A text box or a note puts one inside another."""
        self._unseen_from = 0
        """The depth of the outermost open element that is not shown, or 0."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._path.append(tag := tag.rpartition(":")[2])
        if len(self._path) > DEEPEST_NESTING:
            raise too_deep(self._name)
        if self._unseen_from:
            return
        if tag in self._dialect.unseen:
            self._unseen_from = len(self._path)
        elif self._path[-3:] == ["r", "rPr", "vanish"] and attributes.get("w:val") not in ("0", "false"):
            self._unseen_from = len(self._path) - 2
        elif tag in _PARAGRAPHS:
            self._open.append([])
        elif tag in self._dialect.characters:
            self._open[-1].append(self._dialect.characters[tag])

    def end(self, _: str) -> None:
        tag = self._path.pop()
        if self._unseen_from > len(self._path):
            self._unseen_from = 0
        elif not self._unseen_from and tag in _PARAGRAPHS and (text := "".join(self._open.pop())).strip():
            self.paragraphs.append(text)

    def characters(self, text: str) -> None:
        if not self._unseen_from and self._path[-1] in self._dialect.text:
            self._open[-1].append(text.replace("\n", " "))
