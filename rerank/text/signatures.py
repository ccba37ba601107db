"""Files that are not text, by their first bytes, and what to do with each."""

import re

from rerank.errors import RerankError

SAVE_AS_TEXT = "Save its content as plain text (UTF-8)."
SAVE_AS_CSV = "Save the sheet as CSV (UTF-8)."
UNPACK = "Unpack it, and name the files or their folder."
ZIP = b"PK\x03\x04"

_SIGNATURES = (
    (rb"\s*%PDF-\d", "a PDF", "Copy its text into a plain text file, or run pdftotext on it."),
    (rb"(?:\xef\xbb\xbf)?\{\\rtf", "an RTF document", "Save it as .docx or plain text."),
    (
        rb"\xd0\xcf\x11\xe0",
        "an old or locked Office file (Word .doc, Excel .xls or Outlook .msg)",
        "Save it as .docx, CSV or .eml, without a password.",
    ),
    (rb"!BDN.{4}SM", "an Outlook mailbox (.pst)", "Export the mail as .mbox or .eml."),
    (rb"PK\x03\x04|PK\x05\x06", "a zip archive", UNPACK),
    (rb"7z\xbc\xaf", "a 7z archive", UNPACK),
    (rb"Rar!\x1a", "a RAR archive", UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK),
    (rb"\x1f\x8b|\xfd7zXZ", "an archive inside an archive", UNPACK),
    (rb".{257}ustar(?:\x00|  \x00)", "a tar archive", UNPACK),
    (
        rb"SQLite format 3\x00",
        "an SQLite database",
        "If it is Presage's, give its path to rerank profile import.",
    ),
    (rb"bplist00", "a binary property list", SAVE_AS_TEXT),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", SAVE_AS_TEXT),
)


class NotTextError(RerankError):
    """The file's format is not one that is read. In a folder, such a file is left out."""

    def __init__(self, name: str, kind: str = "", remedy: str = SAVE_AS_TEXT) -> None:
        super().__init__(name, kind, remedy)

    def __str__(self) -> str:
        name, kind, remedy = self.args
        return f"{name} is {kind}{', ' if kind else ''}not a text file. {remedy}"


def refuse_by_signature(head: bytes, name: str) -> None:
    for signature, kind, remedy in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            raise NotTextError(name, kind, remedy)
