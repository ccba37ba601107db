"""What each key does in the input method. Nothing here knows of D-Bus."""

import warnings
from enum import Enum, auto

from rerank.contract.suggestion import Suggestion
from rerank.errors import RerankError, RerankWarning
from rerank.ibus.field import Editor, Field
from rerank.pipeline.predictor import Predictor
from rerank.text.spacing import closers
from rerank.text.tokens import Tokeniser, word_being_typed

_BEFORE_DIGITS = tuple("0123456789#$€£")


class Key(Enum):
    """A key that types no character."""

    BACKSPACE = auto()
    DOWN = auto()
    ENTER = auto()
    ESCAPE = auto()
    OTHER = auto()
    TAB = auto()
    UP = auto()


class InputMethod:
    """Holds the word being typed as `preedit`, where a pick can replace it in any program, and commits the rest.

    A method that takes a key returns whether it has used it. If not, the key is the program's.
    """

    def __init__(self, predictor: Predictor, editor: Editor, k: int = 5) -> None:
        self.preedit = ""
        self.candidates: list[Suggestion] = []
        self.selected = 0
        self._field = Field(editor)
        self.private = False
        self._predictor, self._k = predictor, k
        self._tokeniser = Tokeniser(predictor.language)
        self._browsing = False
        """Whether the arrows have been used on this list."""
        self._spaced = False
        """Whether the text ends in a space that a pick added, which the next key may take the place of."""

    def type(self, text: str) -> bool:
        if self.private:
            return False
        before = self._text
        if self._spaced and text == " ":
            self._edit(before)
        elif self._spaced and (closed := closers(before[:-1], self._predictor.language).get(text)):
            self._finish_word(before[:-1] + closed)
        else:
            # Letters that join committed ones are not held. Those may be selected, which GTK 3 does not
            # report: only after a commit do we see that they have gone.
            word = word_being_typed(before + text)
            self._edit(before + text, held=word if len(word) <= len(self.preedit + text) else "")
        return True

    def type_or_pick(self, digit: str) -> bool:
        """A digit picks its candidate, except where it is plainly part of a number."""
        text = self._text
        in_number = text.endswith(_BEFORE_DIGITS) or (text[-2:-1].isdigit() and text[-1] in ".,:/-")
        return (not in_number and self.pick(int(digit) - 1)) or self.type(digit)

    def pick(self, index: int) -> bool:
        if not 0 <= index < len(self.candidates):
            return False
        self._finish_word(*self._after_pick(self.candidates[index]))
        return True

    def press(self, key: Key) -> bool:
        if self.private:
            return False
        if key is Key.BACKSPACE:
            return self._backspace()
        if self.candidates:
            if key is Key.TAB or (key is Key.ENTER and self._browsing):
                return self.pick(self.selected)
            if key in (Key.UP, Key.DOWN):
                self.selected = (self.selected + (1 if key is Key.DOWN else -1)) % len(self.candidates)
                self._browsing = True
                return True
            if key is Key.ESCAPE:
                self.candidates = []
                return True
        self._field.rewrite(self._text)
        if key is Key.ENTER:
            self._field.note(self._field.before + "\n")
            self._close()
        else:
            self.leave()
        return False

    def leave(self) -> None:
        """The cursor or the focus has gone elsewhere. The program keeps the preedit, which may be half a word."""
        self._close()
        self._field.start_over()

    def set_private(self, private: bool) -> None:
        """In a private field every key is the program's. What was typed before this was known is not learned."""
        if private != self.private:
            self.private = private
            self._field.start_over()
            self.leave()

    def set_reporting(self, reports: bool) -> None:
        """Say whether the program reports the text round the cursor, and can delete some of it."""
        if reports != self._field.reports:
            self._field.reports, self._spaced = reports, False
            self._field.start_over()
            self._suggest(bool(self.candidates))

    def see(self, before: str, after: str) -> None:
        """Take in the program's report of the text round the cursor."""
        if self.private:
            before = after = ""
        if not self._field.agrees_with(before, after):
            self._learn()
            self._field.start_over()
            self._spaced = False
            if self.candidates:
                self._suggest(bool(self.preedit))

    @property
    def _text(self) -> str:
        return self._field.before + self.preedit

    def _after_pick(self, candidate: Suggestion) -> tuple[str, int]:
        """The text before the cursor, and how many code points after it are replaced."""
        text = self._text
        end, insert = candidate.replacement(text + self._field.after)
        return text[: candidate.start] + insert, end - len(text)

    def _finish_word(self, before: str, eaten: int = 0) -> None:
        """Where a pick's space could not be taken back, it waits in the preedit."""
        spaced = before.endswith(" ")
        self._edit(before, eaten, " " if spaced and not self._field.reports else "", spaced)

    def _edit(self, before: str, eaten: int = 0, held: str = "", spaced: bool = False) -> None:
        """Make `before` the text before the cursor: all but `held` is committed."""
        self._field.rewrite(before.removesuffix(held), eaten)
        self.preedit, self._spaced = held, spaced
        if self._follows_sentence():
            self._learn()
        self._suggest()

    def _close(self) -> None:
        self._learn()
        self.preedit, self.candidates, self._spaced = "", [], False

    def _backspace(self) -> bool:
        used, self._spaced = bool(self.preedit), False
        if used:
            self.preedit = self.preedit[:-1]
        else:
            self._field.note(self._field.before[:-1])
        self._suggest(bool(self._text) and (used or bool(self.candidates)))
        return used

    def _suggest(self, wanted: bool = True) -> None:
        found = self._predictor.suggest(self._text, self._k, after=self._field.after) if wanted else []
        self.candidates = [each for each in found if self._field.can_rewrite(*self._after_pick(each))]
        self.selected, self._browsing = 0, False

    def _follows_sentence(self) -> bool:
        runs = self._field.before.rsplit(None, 1) if " " in (self._field.before[-1:], self.preedit) else []
        return bool(runs) and self._tokeniser.cached_run(runs[-1]).ends_sentence

    def _learn(self) -> None:
        if (typed := self._field.take_typed()).strip() and self._predictor.offers_learned:
            try:
                self._predictor.learn(typed)
            except RerankError as error:
                warnings.warn(str(error), RerankWarning, stacklevel=2)
