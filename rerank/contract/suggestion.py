"""What `suggest` returns."""

from dataclasses import dataclass

_ATTACHES_TO_WORD_BEFORE = tuple(".,!?;:)]}…”।")


@dataclass(slots=True)
class Suggestion:
    word: str
    score: float
    """Higher is better. Under the log-linear mix it is a logarithm, and so mostly negative."""
    kind: str
    """`next`, `completion` or `keypad`, or what a generator called it."""
    start: int
    end: int
    """The word replaces `text[start:end]`."""
    parts: dict[str, float]
    """Each scorer's share; they sum to `score`."""

    def apply(self, text: str, then: str = "") -> str:
        """The text after this pick, and after `then` is typed. `text` may go on beyond the cursor.

        The pick adds a space, unless one follows already, or punctuation that belongs to the word.
        """
        before, after = text[: self.start], then + text[self.end :]
        if self.start == self.end and before.rstrip("\"'’").endswith(_ATTACHES_TO_WORD_BEFORE):
            before += " "
        spaced = after[:1].isspace() or after.startswith(_ATTACHES_TO_WORD_BEFORE)
        return f"{before}{self.word}{'' if spaced else ' '}{after}"
