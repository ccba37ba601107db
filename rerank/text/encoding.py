"""Working out how a file's bytes spell its text."""

import codecs
import re
import warnings
from typing import IO

from rerank.errors import RerankError, RerankWarning
from rerank.text.language import Language

_BLOCK_BYTES = 1 << 20
_SAMPLE_BYTES = 1 << 16
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOCUMENT_SIGNATURES = (b"%PDF-", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
UNDECODED_BYTE = re.compile("[\udc80-\udcff]")
_NON_ASCII = re.compile("[^\x00-\x7f]")
NAME_THE_ENCODING = "name the encoding (--encoding, or the encoding key of a TOML file)"


class NotTextError(RerankError):
    def __init__(self, name: str) -> None:
        super().__init__(f"{name} is not a text file. Save its content as plain text (UTF-8).")


def choose_encoding(stream: IO[bytes], name: str, language: Language, stated: str | None) -> str:
    """The encoding of a seekable stream, which is left at its start. A guess is announced by a warning."""
    head = stream.read(_SAMPLE_BYTES)
    if head.startswith(_DOCUMENT_SIGNATURES):
        raise NotTextError(name)
    certain = stated or next((codec for mark, codec in _BYTE_ORDER_MARKS if head.startswith(mark)), None)
    encoding = certain or _unmarked_utf16(head) or "utf-8"
    try:
        opening = head.decode(encoding, "replace")
    except (LookupError, UnicodeError):
        raise RerankError(f"Unknown encoding {stated!r}. Use a name such as utf-8 or cp1252.") from None
    if len(_CONTROLS.findall(opening)) * 50 > len(opening):
        raise NotTextError(name)
    if not certain and encoding == "utf-8" and not head.startswith(codecs.BOM_UTF8):
        stream.seek(0)
        if sample := _legacy_sample(stream):
            encoding = _code_page(sample, name, language)
    if not certain and encoding != "utf-8":
        message = f"{name} is not UTF-8: reading it as {encoding}. If that is wrong, {NAME_THE_ENCODING}."
        warnings.warn(message, RerankWarning, stacklevel=2)
    stream.seek(0)
    return encoding


def _unmarked_utf16(head: bytes) -> str | None:
    """The byte order, if this is UTF-16. In any script, its spaces and line ends have a zero byte on one side."""
    for encoding in ("utf-16-le", "utf-16-be"):
        text = head.decode(encoding, "ignore")
        if (text.count(" ") + text.count("\n")) * 100 > len(text) and not _CONTROLS.search(text):
            return encoding
    return None


def _legacy_sample(stream: IO[bytes]) -> bytes:
    """Lines that are not UTF-8. Empty if the stream is UTF-8, even with stray bytes, which fail when read."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    sample = b""
    non_ascii = undecoded = 0
    while len(sample) < _SAMPLE_BYTES:
        block = stream.read(_BLOCK_BYTES)
        text = decoder.decode(block, final=not block)
        if not text.isascii():
            non_ascii += len(text) - len(text.encode("ascii", "ignore"))
            if found := len(UNDECODED_BYTE.findall(text)):
                undecoded += found
                lines = filter(UNDECODED_BYTE.search, text.splitlines(keepends=True))
                sample += "".join(lines).encode("utf-8", "surrogateescape")
        if not block:
            break
    return sample if undecoded * 2 > non_ascii else b""


def _code_page(sample: bytes, name: str, language: Language) -> str:
    """The language's code page that makes most letters of the sample; without one, a statistical guess."""
    if language.code_pages:
        return max(
            language.code_pages,
            key=lambda page: sum(map(str.islower, _NON_ASCII.findall(sample.decode(page, "ignore")))),
        )
    from charset_normalizer import from_bytes

    if guess := from_bytes(sample).best():
        return guess.encoding
    raise RerankError(f"Cannot tell the encoding of {name}. Save it as UTF-8, or {NAME_THE_ENCODING}.")
