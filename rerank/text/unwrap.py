"""Telling line breaks that end a message from those that an editor put inside a paragraph."""

import itertools
from collections.abc import Iterable, Iterator

from rerank.text.language import standard_form
from rerank.text.tokens import Tokeniser

_SAMPLE_LINES = 2000
_WRAP_WIDTHS = range(20, 161)
_LONGEST_MEASURED = 500
"""Longer text is not normalised, which is quadratic in a run of combining marks."""
_RAGGED_EDGE = 0.7
"""Not every editor fills its lines: one this full, that goes on in lower case, is wrapped too."""


def unwrap(lines: Iterable[str], tokeniser: Tokeniser, wrapped: bool | None = None) -> Iterator[str]:
    """The lines, with hard-wrapped ones joined. By default, the opening lines decide whether there are any.

    Blank lines stay, since they part documents; but in wrapped text they only end paragraphs, and go.
    """
    remaining: Iterator[str] = map(str.rstrip, lines)
    sample = list(itertools.islice(remaining, _SAMPLE_LINES))
    margin = _Margin(sample, tokeniser)
    remaining = itertools.chain(sample, remaining)
    if not (margin.explains(sample) if wrapped is None else wrapped):
        yield from remaining
        return
    paragraph = []
    for line, following in itertools.pairwise(itertools.chain(remaining, [""])):
        if line:
            paragraph.append(line)
            if not (margin.is_open(line, following) and margin.forced_break(line, following)):
                yield " ".join(paragraph)
                paragraph.clear()


def _columns(line: str) -> int:
    return len(line if len(line) > _LONGEST_MEASURED else standard_form(line))


class _Margin:
    """The column at which a text would have been wrapped, if it was."""

    def __init__(self, sample: list[str], tokeniser: Tokeniser) -> None:
        self._tokeniser = tokeniser
        # A line without a space could not be broken, and a stray long one should not set the margin.
        widths = sorted(_columns(line) for line in sample if " " in line.lstrip())
        self._width = widths[len(widths) * 99 // 100] if widths else 0

    def explains(self, sample: list[str]) -> bool:
        """Whether the sample is punctuated prose, and most breaks in mid-sentence are at the margin."""
        if self._width not in _WRAP_WIDTHS:
            return False
        doubtful = [
            pair
            for pair in itertools.pairwise(sample)
            if self.is_open(*pair) and not pair[1].lstrip()[0].isupper()
        ]
        forced = sum(self._is_full(*pair) for pair in doubtful)
        stops = sum(self._ends_sentence(run) for line in sample for run in line.split())
        return forced * 2 > len(doubtful) and stops * 8 >= forced

    def is_open(self, line: str, following: str) -> bool:
        """Whether the sentence could go on in the following line."""
        if not line or not following:
            return False
        trails_off = line.endswith(("...", "…")) and following.lstrip()[0].isupper()
        return not trails_off and not self._ends_sentence(line.rsplit(None, 1)[-1])

    def forced_break(self, line: str, following: str) -> bool:
        ragged = _columns(line) > self._width * _RAGGED_EDGE and following.lstrip()[0].islower()
        return ragged or self._is_full(line, following)

    def _is_full(self, line: str, following: str) -> bool:
        return _columns(f"{line} {following.split(None, 1)[0]}") > self._width

    def _ends_sentence(self, run: str) -> bool:
        return self._tokeniser.cached_run(run[-_LONGEST_MEASURED:]).ends_sentence
