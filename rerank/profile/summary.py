"""What an import took. `dataclasses.asdict` makes JSON's types of it, and `str` the lines for a person."""

from dataclasses import dataclass

from rerank.text.controls import printable


@dataclass
class FileSummary:
    name: str
    format: str
    messages: int = 0
    """Of a text, its lines or paragraphs; of an export, its phrases."""
    words: int = 0
    shortcuts: int = 0
    left_out: int = 0
    """Other people's messages."""

    def __str__(self) -> str:
        counts = ", ".join(
            [_some(self.messages, "message"), _some(self.words, "word"), _some(self.shortcuts, "shortcut")]
        )
        others = f" Left out {_some(self.left_out, 'message')} from others." if self.left_out else ""
        return f"{printable(self.name)} ({self.format}): {counts}.{others}"


@dataclass
class ImportSummary:
    files: list[FileSummary]
    distinct_words: int

    def __str__(self) -> str:
        return "\n".join([*map(str, self.files), f"Learned {_some(self.distinct_words, 'distinct word')}."])


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
