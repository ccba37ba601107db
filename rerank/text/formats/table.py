"""The table of formats. The first that matches a file's content reads it."""

import re
from collections.abc import Callable, Iterator

from rerank.text.controls import TERMINAL_COLOUR
from rerank.text.formats import (
    archives,
    boards,
    chats,
    columns,
    dictionaries,
    json_files,
    mail,
    mailboxes,
    markdown,
    office,
    pages,
    subtitles,
)
from rerank.text.formats.items import Format, Message, without
from rerank.text.signatures import SAVE_AS_CSV, SAVE_AS_TEXT, NotTextError
from rerank.text.source import Source

_TREEBANK_ROW = re.compile(r"\d+(?:[-.]\d+)?(?:\t[^\t]*){7,9}")


def _refused(kind: str, matches: Callable[[Source], object], remedy: str = SAVE_AS_TEXT) -> Format:
    def refuse(source: Source) -> Iterator[Message]:
        raise NotTextError(source.name, kind, remedy)

    return Format(kind, matches, refuse)


def _opens(pattern: str) -> Callable[[Source], object]:
    return lambda source: re.match(pattern, source.opening)


def _is_treebank(source: Source) -> bool:
    rows = [line for line in source.sample if not line.startswith(("#", "```"))]
    return 2 * sum(bool(_TREEBANK_ROW.fullmatch(row)) for row in rows) > len(rows) and rows[0][0] in "01"


def _plain(source: Source) -> Iterator[Message]:
    for number, line in enumerate(source.lines(), 1):
        yield Message(without(TERMINAL_COLOUR, line, number))


PLAIN = Format("plain text", bool, _plain)
WORD_LIST = Format("word list", columns.is_table, columns.read, is_list=True)
EXPORT = _refused("a profile's export", json_files.is_export, "Give it to rerank profile import.")
TREEBANK = _refused(
    "a CoNLL treebank", _is_treebank, "Give it to rerank train --treebank, or save its sentences a line each."
)
_CHAT = Format("WhatsApp chat", chats.matches, chats.read, has_senders=True)
_GBOARD = Format("Gboard dictionary", _opens(dictionaries.GBOARD), dictionaries.read_gboard, is_list=True)

_ZIPPED = (
    Format("Word document", archives.holds("word/document.xml"), office.read_docx),
    Format("OpenDocument text", archives.has_type("opendocument.text"), office.read_odt),
    Format("Open Board package", boards.is_package, boards.read_package, is_list=True),
    _refused("an Excel workbook (.xlsx)", archives.holds("xl/workbook.xml", "xl/workbook.bin"), SAVE_AS_CSV),
    _refused(
        "an OpenDocument spreadsheet (.ods)", archives.has_type("opendocument.spreadsheet"), SAVE_AS_CSV
    ),
    _refused("a PowerPoint presentation (.pptx)", archives.holds("ppt/presentation.xml")),
    _refused("an OpenDocument presentation (.odp)", archives.has_type("opendocument.presentation")),
    _refused("an EPUB book", archives.has_type("epub")),
    _refused(
        "a Pages, Numbers or Keynote file", archives.holds("Index/Document.iwa"), "Export it as .docx or CSV."
    ),
)
_TEXTUAL = (
    Format("mailbox", mailboxes.is_mailbox, mail.read, has_senders=True, wraps=True),
    Format("e-mail", mailboxes.is_mail, mail.read, has_senders=True, wraps=True),
    _CHAT,
    Format("subtitles", subtitles.matches, subtitles.read),
    Format("HTML", pages.matches, pages.read),
    _GBOARD,
    Format("Android word list", _opens(dictionaries.AOSP), dictionaries.read_aosp, is_list=True),
    Format("LibreOffice dictionary", _opens(r"OOoUserDict1\s"), dictionaries.read_libreoffice, is_list=True),
    Format("Aspell word list", _opens(r"personal_ws-\d"), dictionaries.read_aspell, is_list=True),
    Format("Hunspell dictionary", dictionaries.is_hunspell, dictionaries.read_hunspell, is_list=True),
    EXPORT,
    Format("Open Board", json_files.is_board, boards.read, is_list=True),
    _refused("JSON", json_files.is_json),
    _refused("XML", _opens(r"<\?xml\s")),
    TREEBANK,
    _refused("an ARPA model", _opens(r"\\data\\\s+ngram "), "Give it to rerank import."),
    _refused("a vCard", _opens(r"(?i)BEGIN:VCARD\s"), "Export the contacts as CSV."),
    _refused("an iCalendar file", _opens(r"(?i)BEGIN:VCALENDAR\s")),
    _refused("SubStation subtitles", _opens(r"\[Script Info\]\s"), "Save them as .srt."),
    _refused("LaTeX", _opens(r"(?:%.*\n\s*+)*+\\documentclass\b")),
    _refused("a Hunspell affix file", dictionaries.is_affix_file, "Give the .dic file beside it."),
    WORD_LIST,
    Format("Markdown", markdown.matches, markdown.read, wraps=True),
)


def recognise(source: Source) -> Format:
    """The format of a file that is not a zip. Its opening decides, so the cost does not grow with it."""
    return next((each for each in _TEXTUAL if source.sample and each.matches(source)), PLAIN)


def recognise_zip(source: Source) -> Format | None:
    return next((each for each in _ZIPPED if each.matches(source)), None)


def is_exported_in_zip(member: Source) -> bool:
    """Whether this is the text that a phone exports in a zip, perhaps among attachments."""
    return bool(member.sample and (_CHAT.matches(member) or _GBOARD.matches(member)))
