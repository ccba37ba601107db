"""What each key does in `rerank type`."""

from rerank.contract.suggestion import Suggestion
from rerank.pipeline.predictor import Predictor

TAB, BACKSPACE, ENTER, NEXT, BACK = "\t", "\x7f", "\n", "next", "back"


class TypingPad:
    def __init__(self, predictor: Predictor, k: int, keypad: bool) -> None:
        self.keypad = keypad
        self.text = ""
        self.digits = ""
        self.presses = 0
        self.selected = 0
        self.suggestions: list[Suggestion] = []
        self._predictor = predictor
        self._k = k
        self._last_pick: tuple[Suggestion, str] | None = None
        self._refresh()

    def press(self, key: str) -> None:
        self.presses += 1
        if key in (NEXT, BACK):
            self.selected = (self.selected + (1 if key == NEXT else -1)) % (len(self.suggestions) or 1)
            return
        last_pick, self._last_pick = self._last_pick, None
        if key == TAB or (self.digits and key in (" ", "0")):
            self._pick(self.selected)
        elif key == BACKSPACE:
            self.text, self.digits = (self.text, self.digits[:-1]) if self.digits else (self.text[:-1], "")
        elif self.keypad and key in self._predictor.layout.letters_by_key:
            self.digits += key
        elif not self.keypad and key in "123456789"[: len(self.suggestions)] and not self._number_begun():
            self._pick(int(key) - 1)
        else:
            if self.digits:
                self._pick(self.selected)
                last_pick, self._last_pick = self._last_pick, None
            key = " " if self.keypad and key == "0" else key
            self.text = last_pick[0].apply(last_pick[1], then=key) if last_pick else self.text + key
        self._refresh()

    def paste(self, text: str) -> None:
        """Add text as it is: its digits pick nothing."""
        self.text += text.replace("\r\n", ENTER).replace("\r", ENTER)
        self.digits, self._last_pick = "", None
        self._refresh()

    def _number_begun(self) -> bool:
        """Digits pick suggestions, except where they are plainly part of a number."""
        return self.text.endswith(tuple("0123456789#$€£"))

    def _pick(self, index: int) -> None:
        if self.suggestions:
            self._last_pick = (self.suggestions[index], self.text)
            self.text = self.suggestions[index].apply(self.text)
        self.digits = ""

    def _refresh(self) -> None:
        self.selected = 0
        self.suggestions = self._predictor.suggest(
            self.text, self._k, keys=self.digits if self.keypad else None
        )
