"""HTML: the text that a browser shows, a block a line."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from rerank.text.formats.items import LINE_BREAK, SPACE, Message, Span, without
from rerank.text.source import Source

_BLOCK = (
    "address|article|aside|blockquote|body|br|button|caption|dd|details|div|dl|dt|fieldset|figcaption|figure|"
    "footer|form|h1|h2|h3|h4|h5|h6|header|hr|li|main|nav|ol|option|p|pre|section|summary|table|td|th|tr|ul"
)
_BLOCKS = frozenset(_BLOCK.split("|"))
_UNSEEN = {
    "script",
    "style",
    "title",
    "template",
    "noscript",
    "svg",
    "iframe",
    "object",
    "rt",
    "xml",
    "datalist",
}
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
_ENDED_BY_THE_NEXT = ("p", "li", "td", "tr", "option", "dd", "dt")
_PROLOGUE = r"(?:(?:<\?xml[^>]*+>|<!--(?s:.*?)-->|```\w*)\s*+)*+"
_PAGE = re.compile(rf"{_PROLOGUE}<(?:!doctype\s+html|html|head|body|meta\s)\b", re.IGNORECASE)
_FRAGMENT = re.compile(rf"{_PROLOGUE}<({_BLOCK}|span|a|b|i|font|title|style)[\s>]", re.IGNORECASE)
_CHARSET = re.compile(r"""(?:<meta[^<>]*charset|<\?xml[^<>]*encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_QUOTING = re.compile(
    r"gmail_(?:quote|attr|signature)|yahoo_quoted|moz-(?:cite-prefix|signature)|[sS]ignature$"
)
_REFERENCE = re.compile(r"(?P<entity>&#?\w{1,32};?)")
_AMPERSAND = "\0"
"""Stands in for `&` while the parser runs, so that references are decoded here, where their columns are known."""


def matches(source: Source) -> bool:
    """Whether this opens as a page does, or opens with an element and has tags on many of its lines."""
    if _PAGE.match(source.opening):
        after_tag = source.opening.partition(">")[2]
        return "<" in after_tag or source.opening[:2] == "<!"
    if not _FRAGMENT.match(source.opening) or source.name.lower().endswith(".md"):
        return False
    tagged = sum(bool(re.search(r"</\w+>|<(?:br|p|li)\b", line, re.IGNORECASE)) for line in source.sample)
    return tagged * 2 > len(source.sample) or (tagged > 0 and source.sample[-1].endswith(">"))


def read(source: Source) -> Iterator[Message]:
    declared = _CHARSET.search(source.opening)
    yield Message(shown_text(source.text(declared[1] if declared else None)))


def shown_text(page: str, is_mail: bool = False) -> list[Span]:
    """A page's text. Of a mail, quotations and signatures are left out."""
    parser = _Parser(is_mail)
    # The parser raises at an unknown `<![`. It is not closed: that is quadratic in unfinished tags.
    parser.feed(page.replace(_AMPERSAND, " ").replace("&", _AMPERSAND).replace("<![", "<! "))
    return parser.spans


class _Parser(HTMLParser):
    def __init__(self, is_mail: bool) -> None:
        super().__init__()
        self.spans: list[Span] = []
        self._is_mail = is_mail
        self._unseen_tag = ""
        self._unseen_depth = 0
        self._preformatted = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._unseen_depth and tag == self._unseen_tag and tag in _ENDED_BY_THE_NEXT:
            self._unseen_depth = 0
        if self._unseen_depth:
            self._unseen_depth += tag == self._unseen_tag
            return
        if tag in _BLOCKS:
            self.spans.append(LINE_BREAK)
        self._preformatted |= tag == "pre"
        if tag not in _VOID and self._is_unseen(tag, dict(attrs)):
            self._unseen_tag, self._unseen_depth = tag, 1

    def handle_endtag(self, tag: str) -> None:
        if self._unseen_depth:
            self._unseen_depth -= tag == self._unseen_tag
        elif tag in _BLOCKS and tag not in _VOID:
            self.spans.append(LINE_BREAK)
            self._preformatted &= tag != "pre"

    def handle_data(self, data: str) -> None:
        if self._unseen_depth:
            return
        line, column = self.getpos()
        for number, text in enumerate(data.replace(_AMPERSAND, "&").split("\n"), line):
            if number > line:
                self.spans.append(LINE_BREAK if self._preformatted else SPACE)
                column, text = len(text) - len(text.lstrip()), text.lstrip()
            self.spans += without(_REFERENCE, text, number, column)

    def _is_unseen(self, tag: str, attributes: dict[str, str | None]) -> bool:
        if tag in _UNSEEN or "hidden" in attributes or _HIDING_STYLE.search(attributes.get("style") or ""):
            return True
        marks = (attributes.get(name) or "" for name in ("class", "id"))
        return self._is_mail and (tag == "blockquote" or any(map(_QUOTING.search, marks)))
