"""E-mail (.eml) and mailboxes (mbox): each mail's decoded body, and its sender."""

import email
import email.errors
import email.header
import email.message
import email.utils
import re
from collections.abc import Iterator

from rerank.errors import RerankError
from rerank.text.controls import storable, visible_text
from rerank.text.encoding import choose_encoding
from rerank.text.formats.items import Message, Span
from rerank.text.formats.mailboxes import split_mails
from rerank.text.formats.pages import shown_text
from rerank.text.formats.replies import own_text
from rerank.text.language import language_for
from rerank.text.limits import too_deep
from rerank.text.source import Source

_SEARCHED_AHEAD = 5000


def read(source: Source) -> Iterator[Message]:
    for first_line, content in split_mails(source):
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
