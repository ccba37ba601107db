"""E-mail (.eml) and mailboxes (mbox): each mail's decoded body, and its sender."""

import email
import email.errors
import email.header
import email.message
import email.utils
import io
import re
from collections.abc import Iterator

from rerank.errors import RerankError
from rerank.text.controls import storable, visible_text
from rerank.text.encoding import choose_encoding, evident_encoding
from rerank.text.formats.items import Message, Span
from rerank.text.formats.pages import shown_text
from rerank.text.formats.replies import own_text
from rerank.text.language import language_for
from rerank.text.limits import check_size, too_deep
from rerank.text.source import Source, explained

_HEADER = re.compile(r"([A-Za-z][\w.-]*):")
_USUAL_HEADERS = {"to", "subject", "date", "cc"}
_MACHINE_HEADERS = {"received", "message-id", "mime-version", "content-type", "return-path"}
_SEPARATOR = r"From \S+ +\w{3},? .*\d\d:\d\d.*"
_SEPARATING_LINE = re.compile(rf"(?:\xef\xbb\xbf)?{_SEPARATOR}\s*$".encode())
_SEARCHED_AHEAD = 5000


def is_mailbox(source: Source) -> bool:
    first, _, rest = source.opening.partition("\n")
    return bool(re.match(_SEPARATOR, first)) and _opens_with_headers(rest)


def is_mail(source: Source) -> bool:
    return _opens_with_headers(source.opening)


def read(source: Source) -> Iterator[Message]:
    for first_line, content in _mails(source):
        try:
            mail = email.message_from_bytes(content)
            part = _body(mail)
        except RecursionError:
            raise too_deep(source.name) from None
        if part is None:
            continue
        text = _decoded(part, f"{source.name}, line {first_line},", source)
        if part.get_content_subtype() == "html":
            text = Message(shown_text(text, is_mail=True)).text
        if (text := own_text(visible_text(text))).strip():
            spans = list(_placed(text, content, part, first_line)) if source.verbatim else [Span(text)]
            yield Message(spans, _sender(mail))


def _opens_with_headers(opening: str) -> bool:
    """Whether the first paragraph is a mail's headers. A letter's `From: Anna` has no address, so it stays text."""
    lines = [line for line in opening.partition("\n\n")[0].split("\n") if line[:1].strip()]
    headers = [_HEADER.match(line) for line in lines[:-1]] + [
        each for each in map(_HEADER.match, lines[-1:]) if each
    ]
    names = {header[1].lower() for header in headers if header}
    addressed = any(line.lower().startswith("from:") and "@" in line for line in lines)
    known = len(names & _MACHINE_HEADERS) + len(names & (_USUAL_HEADERS | {"from"}))
    return all(headers) and known >= 2 and bool(addressed or names & _MACHINE_HEADERS)


def _mails(source: Source) -> Iterator[tuple[int, bytes]]:
    """Each mail's first line and bytes. `mailbox` is not used, since it needs a path, and splits at any `From `."""
    pending = io.BytesIO()
    first = 1
    for number, line in enumerate(_byte_lines(source), 1):
        if line.startswith((b"From ", b"\xef\xbb\xbfFrom ")) and _SEPARATING_LINE.match(line[:300]):
            if pending.tell():
                yield first, pending.getvalue()
            pending, first = io.BytesIO(), number + 1
        elif pending.tell():
            if (
                line.rstrip().endswith(b"=") or line.isspace()
            ):  # Padding would hide a soft break, or the body.
                line = line.rstrip() + b"\n"
            pending.write(line[1:] if line.startswith(b">From ") and first > 1 else line)
            check_size(pending.tell(), source.name)
        elif line.strip():
            pending.write(line.removeprefix(b"\xef\xbb\xbf").lstrip())
            first = number
    if pending.tell():
        yield first, pending.getvalue()


def _byte_lines(source: Source) -> Iterator[bytes]:
    """The lines as bytes, since each part names its own charset. A file that was saved anew becomes UTF-8."""
    if evident_encoding(source.start, source.name, source.encoding) != "utf-8" or b"\n" not in source.start:
        yield from (f"{line}\n".encode() for line in source.lines())
        return
    for _ in source.blocks():
        pass
    with explained(source.name):
        source.stream.seek(0)
        yield from (line.rstrip(b"\r\n") + b"\n" for line in source.stream)


def _body(part: email.message.Message) -> email.message.Message | None:
    """The first text part that is no attachment or enclosed mail. Of alternatives, plain text is preferred."""
    if part.get_content_disposition() == "attachment" or part.get_filename():
        return None
    if part.get_content_maintype() != "multipart" or not part.is_multipart():
        is_text = part.get_content_type() in ("text/plain", "text/html")
        return part if is_text and part.get_payload(decode=True).strip() else None  # type: ignore[union-attr]
    inner = (_body(each) for each in part.get_payload() if isinstance(each, email.message.Message))
    bodies = [body for body in inner if body is not None]
    if part.get_content_subtype() == "alternative":
        bodies.sort(key=lambda body: body.get_content_subtype() != "plain")
    return bodies[0] if bodies else None


def _decoded(part: email.message.Message, name: str, source: Source) -> str:
    if transfer := str(part.get("content-transfer-encoding", "")).strip():
        part.replace_header("content-transfer-encoding", transfer)  # `email` does not trim it.
    content, charset = part.get_payload(decode=True), part.get_content_charset() or ""
    assert isinstance(content, bytes)
    stated = charset if charset.startswith(("utf-16", "utf-7", "iso-2022")) else None
    encoding = choose_encoding(iter([content]), name, language_for(source.language), stated, charset)
    try:
        text = re.sub(r"\r\n?", "\n", content.decode(encoding))
    except UnicodeError:
        raise RerankError(
            f"{name} starts a mail that is not valid {encoding}. Mend it, or remove it."
        ) from None
    if str(part.get_param("format")).lower() == "flowed":
        joint = "" if str(part.get_param("delsp")).lower() == "yes" else " "
        text = re.sub(r"(?m)^(?!>|-- $)(.*) \n(?=[^>\n])", rf"\1{joint}", text)
    return text


def _sender(mail: email.message.Message) -> str | None:
    written = next((value for key, value in mail.raw_items() if key.lower() == "from"), "")[:500]
    name, address = email.utils.parseaddr(
        written.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    )
    try:
        name = str(email.header.make_header(email.header.decode_header(name)))
    except (LookupError, ValueError, email.errors.HeaderParseError):
        name = ""
    return storable(f"{name} <{address.lower()}>" if name and address else address.lower() or name) or None


def _placed(text: str, content: bytes, part: email.message.Message, line: int) -> Iterator[Span]:
    """The body's words, each at its place in the file. One that is encoded gets the place after the last found."""
    raw, encoded = content.decode("utf-8", "replace"), str(part.get_payload())
    at = raw.find("\n\n") + 2
    at = max(raw.find(encoded[:40], at), at)
    line += raw.count("\n", 0, at)
    searchable = str(part.get("content-transfer-encoding")).lower() != "base64"
    for piece in re.findall(r"\w+|\W+", text):
        found = raw.find(piece, at, at + _SEARCHED_AHEAD) if searchable and piece[0].isalnum() else -1
        if found >= 0:
            line, at = line + raw.count("\n", at, found), found
        yield Span(piece, line, at - raw.rfind("\n", 0, at) - 1)
        at += len(piece) * (found >= 0)
