"""SubRip (.srt) and WebVTT (.vtt) subtitles: each cue's text."""

import itertools
import re
from collections.abc import Iterator

from rerank.text.formats.items import ENTITY, LINE_BREAK, SPACE, Message, Span, without
from rerank.text.source import Source

_TIME = r"(?:\d{1,3}:)?\d{1,2}:\d\d(?:[.,]\d{1,3})?"
_TIMING = re.compile(rf"\s*+{_TIME}\s*+(?:--|[–—])>\s*+{_TIME}")
_DASH = re.compile(r"\s*+(?:<\w>)?[-–—]|<v[ .]")
_MARKUP = re.compile(rf"</?\w[^<>]*+>|\{{\\[^{{}}]*+\}}|(?:^\s*+|(?<=^<i>))[-–—]\s*|(?P<entity>{ENTITY})")
_NOT_A_CUE = re.compile(r"(?:NOTE|STYLE|REGION|WEBVTT)\b")


def matches(source: Source) -> bool:
    first = source.sample[:6]
    if re.match(r"WEBVTT(?:\s|$)", first[0]) and (len(first) == 1 or "-->" in source.opening):
        return True
    return bool(_TIMING.match(first[0])) or any(
        number.strip().isdigit() and _TIMING.match(line) for number, line in itertools.pairwise(first[:4])
    )


def read(source: Source) -> Iterator[Message]:
    """A message for each cue. Its lines are one sentence, unless a dash gives the turn to another speaker."""
    spans: list[Span] = []
    in_cue, after_gap = False, False
    lines = itertools.chain(enumerate(source.lines(), 1), [(0, "")])
    for (number, line), (_, following) in itertools.pairwise(lines):
        if _TIMING.match(line):
            if spans:
                yield Message(spans)
            spans, in_cue = [], True
        elif after_gap and (_NOT_A_CUE.match(line) or _TIMING.match(following) or line.strip().isdigit()):
            in_cue = False
        elif in_cue and line.strip() and not (line.strip().isdigit() and _TIMING.match(following)):
            spans += [LINE_BREAK if _DASH.match(line) else SPACE] if spans else []
            spans += without(_MARKUP, line.rstrip(), number)
        after_gap = not line.strip()
    if spans:
        yield Message(spans)
