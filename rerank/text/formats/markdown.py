"""Markdown: the text that its rendering shows, without front matter, code blocks, pictures and addresses."""

import itertools
import re
from collections.abc import Iterator

from rerank.text.formats.items import ENTITY, LINE_BREAK, Message, Span, without
from rerank.text.source import Source

_TARGET = r"\((?:[^()]|\([^()]*+\)){0,2000}+\)"
_SIGNS = {
    "heading": r"^#{1,6} \S",
    "link": r"\[[^\[\]]*+\]\((?:\w+:|[\w#/.-]*[#/.]\w)",
    "bold": r"(?<![\w*])\*\*\w[^*]*+\*\*",
    "fence": r"^```",
    "table": r"^\|? ?:?-{3,}+:? ?\|",
    "task": r"^\s*+[-*] \[[ xX]\] ",
}
_BULLET = r"^\s*+[-*+] \w"
_FRONT_MATTER = re.compile(r"(---|\+\+\+)[ \t]*\n\s*[\w-]+ ?[:=].*\n(?:.*\n){0,100}?(?:\1|\.\.\.)[ \t]*\n")
_FENCE = re.compile(r"\s*+(```|~~~)[^`]*+`*$")
_NO_TEXT = re.compile(r"[-=*_|: \t]++$|\s*+\[[^\]^]++\]:\s++\S++(?:\s++[\"'(].*)?$")
"""A rule, a heading's underline, a table's ruling, or a link's definition."""
_BLOCK_MARK = re.compile(
    r"\s*+(?:>\s*+)*+(#{1,6}\s+|(?:[-*+]|\d{1,3}[.)])\s+(?:\[[ xX]\]\s+)?|\[\^\w+\]:\s*)?"
)
_INLINE = re.compile(
    rf"""!\[[^\[\]]*+\](?:{_TARGET}|\[[^\[\]]*+\]) | \[\^\w++\]
    | \[(?=[^\[\]]*+\][(\[]) | \[(?=!\[) | \](?:{_TARGET}|\[[^\[\]]*+\]) | \[\[ | \]\]
    | <!--.{{0,2000}}?--> | </?[a-zA-Z][^<>]*+> | \bhttps?://\S++
    | (?<![\\*])(?:\*++(?=\S)|(?<=\S)\*++) | (?<![\w\\])_++(?=\S) | (?<=[^\s_\\])_++(?!\w) | ~~ | `++
    | \\(?=[^\w\s]|_|$) | \s\#++$ | (?P<entity>{ENTITY})""",
    re.VERBOSE,
)


def matches(source: Source) -> bool:
    """Whether there is front matter, or markup of two kinds throughout. A name in .md settles a doubt."""
    if _FRONT_MATTER.match(source.opening) or source.name.lower().endswith((".md", ".markdown")):
        return True
    found = [{kind for kind, sign in _SIGNS.items() if re.search(sign, line)} for line in source.sample]
    kinds = len(set().union(*found))
    kinds += "heading" in found[0] and any(re.match(_BULLET, line) for line in source.sample)
    return kinds >= 2 and sum(map(bool, found)) * 12 >= len(found)


def read(source: Source) -> Iterator[Message]:
    text = source.text()
    front = _FRONT_MATTER.match(text, len(text) - len(text.lstrip()))
    skipped = text.count("\n", 0, front.end()) if front else 0
    spans: list[Span] = []
    closer = ""
    for number, line in itertools.islice(enumerate(text.split("\n"), 1), skipped, None):
        if closer:
            closer = "" if closer in line else closer
        elif fence := _FENCE.match(line):
            closer = fence[1]
        elif line.lstrip().startswith("<!--") and "-->" not in line:
            closer = "-->"
        elif not _NO_TEXT.match(line):
            spans += _line(line.rstrip(), number)
        spans.append(LINE_BREAK)
    yield Message(spans)


def _line(line: str, number: int) -> Iterator[Span]:
    """A line's text. Blank lines set off a heading, an item or a cell, so that none is joined to its neighbour."""
    if line.lstrip().startswith("|"):
        for cell in re.finditer(r"[^|]+", line):
            yield from (LINE_BREAK, *without(_INLINE, cell[0], number, cell.start()), LINE_BREAK)
    elif marks := _BLOCK_MARK.match(line):
        yield from [LINE_BREAK] if marks[1] else []
        yield from without(_INLINE, line[marks.end() :], number, marks.end())
        yield from [LINE_BREAK] if "#" in marks[0] else []
