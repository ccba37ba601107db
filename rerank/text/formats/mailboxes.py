"""Recognising mail, and cutting a mailbox (mbox) into its mails."""

import io
import re
from collections.abc import Iterator

from rerank.text.encoding import evident_encoding
from rerank.text.limits import check_size
from rerank.text.source import Source, explained

_HEADER = re.compile(r"([A-Za-z][\w.-]*):")
_USUAL_HEADERS = {"to", "subject", "date", "cc"}
_MACHINE_HEADERS = {"received", "message-id", "mime-version", "content-type", "return-path"}
_SEPARATOR = r"From \S+ +\w{3},? .*\d\d:\d\d.*"
_SEPARATING_LINE = re.compile(rf"(?:\xef\xbb\xbf)?{_SEPARATOR}\s*$".encode())


def is_mailbox(source: Source) -> bool:
    first, _, rest = source.opening.partition("\n")
    return bool(re.match(_SEPARATOR, first)) and _opens_with_headers(rest)


def is_mail(source: Source) -> bool:
    return _opens_with_headers(source.opening)


def _opens_with_headers(opening: str) -> bool:
    """Whether the first paragraph is a mail's headers. A letter's `From: Anna` has no address, so it stays text."""
    lines = [line for line in re.split(r"\n[ \t]*\n", opening, maxsplit=1)[0].split("\n") if line[:1].strip()]
    headers = [_HEADER.match(line) for line in lines[:-1]] + [
        each for each in map(_HEADER.match, lines[-1:]) if each
    ]
    names = {header[1].lower() for header in headers if header}
    addressed = any(line.lower().startswith("from:") and "@" in line for line in lines)
    known = len(names & _MACHINE_HEADERS) + len(names & (_USUAL_HEADERS | {"from"}))
    return all(headers) and known >= 2 and bool(addressed or names & _MACHINE_HEADERS)


def split_mails(source: Source) -> Iterator[tuple[int, bytes]]:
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
