"""What a format is, and what its reader yields."""

import html
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rerank.text.source import Source

ENTITY = r"&\#?\w{1,32};"


class Span(NamedTuple):
    """Text, and where it starts in the file. Lines count from 1 and columns from 0; line 0 is nowhere."""

    text: str
    line: int = 0
    column: int = 0


LINE_BREAK, SPACE = Span("\n"), Span(" ")


class Message(NamedTuple):
    """A message, a paragraph or a whole page. The sender is a name, or `Name <address>`."""

    spans: Sequence[Span]
    sender: str | None = None

    @property
    def text(self) -> str:
        return "".join([span.text for span in self.spans])


@dataclass(slots=True)
class Entry:
    """A listed word or phrase. With a `shortcut`, it is that shortcut's expansion."""

    text: str
    count: float | None = None
    line: int = 0
    shortcut: str = ""


class Format(NamedTuple):
    name: str
    matches: Callable[[Source], object]
    read: Callable[[Source], Iterator[Message | Entry]]
    is_list: bool = False
    has_senders: bool = False
    wraps: bool = False
    """Whether a line break inside a message may be an editor's, and not the writer's."""


def without(markup: re.Pattern[str], text: str, line: int, column: int = 0) -> list[Span]:
    """The parts of a line that `markup` does not match. Its group `entity`, if any, is decoded instead."""
    spans, start = [], 0
    for found in markup.finditer(text):
        spans.append(Span(text[start : found.start()], line, column + start))
        if found.lastgroup == "entity":
            spans.append(Span(_decoded(found[0]), line, column + found.start()))
        start = found.end()
    return [span for span in (*spans, Span(text[start:], line, column + start)) if span.text]


def _decoded(entity: str) -> str:
    return html.unescape(entity).replace("\u00a0", " ")
