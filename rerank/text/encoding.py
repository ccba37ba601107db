"""Working out how a file's bytes spell its text."""

import codecs
import itertools
import re
import warnings
from collections.abc import Iterable, Iterator

from rerank.errors import RerankError, RerankWarning
from rerank.text.language import Language
from rerank.text.signatures import NotTextError, refuse_by_signature

SAMPLE_BYTES = 1 << 16
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
UNDECODED_BYTE = re.compile("[\udc80-\udcff]")
_NON_ASCII = re.compile("[^\x00-\x7f]")
NAME_THE_ENCODING = "name the encoding (--encoding, or the encoding key of a TOML file)"


def evident_encoding(head: bytes, name: str, stated: str | None) -> str:
    """The encoding as far as a file's first bytes show it: UTF-8 for want of a sign. A binary file is refused."""
    refuse_by_signature(head, name)
    encoding = stated or _marked(head) or _unmarked_utf16(head) or "utf-8"
    try:
        opening = head.decode(encoding, "replace")
    except (LookupError, UnicodeError):
        raise RerankError(f"Unknown encoding {stated!r}. Use a name such as utf-8 or cp1252.") from None
    if len(_CONTROLS.findall(opening)) * 50 > len(opening):
        raise NotTextError(name)
    return encoding


def choose_encoding(
    blocks: Iterator[bytes], name: str, language: Language, stated: str | None, declared: str | None = None
) -> str:
    """The encoding of a file's bytes. A guess is announced by a warning.

    What the file `declared` of itself counts only if it is not UTF-8: editors save anew, and leave that line.
    """
    first = next(blocks, b"")
    encoding = evident_encoding(first[:SAMPLE_BYTES], name, stated)
    if stated or _marked(first) or first.startswith(codecs.BOM_UTF8):
        return encoding
    if encoding == "utf-8" and (sample := _legacy_sample(itertools.chain([first], blocks))):
        if page := _declared_page(declared):
            return page
        encoding = _code_page(sample, name, language)
    if encoding != "utf-8":
        message = f"{name} is not UTF-8: reading it as {encoding}. If that is wrong, {NAME_THE_ENCODING}."
        warnings.warn(message, RerankWarning, stacklevel=2)
    return encoding


def _marked(head: bytes) -> str | None:
    return next((codec for mark, codec in _BYTE_ORDER_MARKS if head.startswith(mark)), None)


def _declared_page(declared: str | None) -> str | None:
    """The code page of that name, if any. Latin-1 means Windows's superset of it, as in browsers."""
    try:
        page = codecs.lookup(declared or "").name
        extends_ascii = b"a <".decode(page) == "a <" and not page.startswith(("utf", "ascii"))
    except (LookupError, ValueError):
        return None
    return ("cp1252" if page == "iso8859-1" else page) if extends_ascii else None


def _unmarked_utf16(head: bytes) -> str | None:
    """The byte order, if this is UTF-16. In any script, its spaces and line ends have a zero byte on one side."""
    if head.count(0) == 1 and len(head) > 20:  # A stray null.
        return None
    for encoding in ("utf-16-le", "utf-16-be"):
        text = head.decode(encoding, "ignore")
        if (text.count(" ") + text.count("\n")) * 100 > len(text) and not _CONTROLS.search(text):
            return encoding
    return None


def _legacy_sample(blocks: Iterable[bytes]) -> bytes:
    """Lines that are not UTF-8. Empty if the file is UTF-8, even with stray bytes, which fail when read."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    sample = b""
    non_ascii = undecoded = 0
    for block in itertools.chain(filter(None, blocks), [b""]):
        text = decoder.decode(block, final=not block)
        if not text.isascii():
            non_ascii += len(text) - len(text.encode("ascii", "ignore"))
            if found := len(UNDECODED_BYTE.findall(text)):
                undecoded += found
                lines = filter(UNDECODED_BYTE.search, text.splitlines(keepends=True))
                sample += "".join(lines).encode("utf-8", "surrogateescape")
        if len(sample) >= SAMPLE_BYTES:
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
