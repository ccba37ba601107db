"""What an input method knows of the text field that it types into."""

import os
from collections import deque
from typing import Protocol

from rerank.text.tokens import word_being_typed

_CONTEXT = 2000
"""How many code points are kept on each side of the cursor."""
_MOST_UNCONFIRMED = 64
_COMPARED = 40
"""Some programs report only the text near the cursor, so only this much of it is compared."""


class Editor(Protocol):
    """The program that has the field."""

    def commit(self, text: str) -> None:
        """Insert text at the cursor."""

    def delete(self, before: int, after: int) -> None:
        """Remove code points on each side of the cursor."""


class Field:
    """The text round the cursor: what the program last reported, with our own edits since.

    Reports lag behind quick typing, and some programs send none, so our edits are not waited for.
    """

    def __init__(self, editor: Editor) -> None:
        self.before = self.after = ""
        self.reports = False
        """Whether the program reports its text. Only such a program can delete any."""
        self._editor = editor
        self._reported = "", ""
        self._expected = deque([""], _MOST_UNCONFIRMED)
        """What `before` has been since the last report, oldest first. Reports come in that order."""
        self._fresh = 0
        """How much of the end of `before` was typed through us, and has not been taken for learning."""

    def agrees_with(self, before: str, after: str) -> bool:
        """Take in a report. False if our edits do not explain it, as when the cursor has moved."""
        self._reported = before[-_CONTEXT:], after[:_CONTEXT]
        while self._expected and self._expected[0][-_COMPARED:] != before[-_COMPARED:]:
            self._expected.popleft()
        if self._expected and self._expected[0] == self.before:
            self.after = after[:_CONTEXT]
        return bool(self._expected)

    def start_over(self) -> None:
        """Go by the last report. IBus does not repeat one, so it holds until another comes."""
        self.before, self.after = self._reported if self.reports else ("", "")
        self._expected = deque([self.before], _MOST_UNCONFIRMED)
        self._fresh = 0

    def can_rewrite(self, before: str, eaten: int = 0) -> bool:
        return self.reports or (before.startswith(self.before) and not eaten)

    def rewrite(self, before: str, eaten: int = 0) -> None:
        """Make `before` the text before the cursor, by the least edit, and remove `eaten` code points after it."""
        kept = len(os.path.commonprefix([self.before, before]))  # noqa: RUF071 (these are no paths)
        if kept < len(self.before) or eaten:
            self._editor.delete(len(self.before) - kept, eaten)
            self.after = self.after[eaten:]
            self.note(before[:kept])
        if added := before[kept:]:
            self._editor.commit(added)
            self.note(self.before + added)

    def note(self, before: str) -> None:
        """Follow an addition or a deletion at the cursor."""
        self._fresh = min(max(self._fresh + len(before) - len(self.before), 0), _CONTEXT)
        self.before = before[-_CONTEXT:]
        self._expected.append(self.before)

    def take_typed(self) -> str:
        """What has been typed since this was last called, less the end of a word that was begun earlier."""
        start, self._fresh = len(self.before) - self._fresh, 0
        while 0 < start < len(self.before) and word_being_typed(self.before[:start]):
            start += 1
        return self.before[start:]
