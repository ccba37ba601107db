"""The interface org.freedesktop.IBus.Engine: its calls go to the input method, whose changes go out as signals."""

from collections.abc import Callable
from typing import Any

from rerank.ibus.keyboard import Keyboard
from rerank.ibus.method import InputMethod, Key
from rerank.pipeline.predictor import Predictor

Variant = tuple[str, Any]
"""A D-Bus signature, and a value of it."""
Emit = Callable[[str, str, tuple[Any, ...]], None]
"""Sends a signal: its name, its signature and its arguments."""

_KEYS = {
    0xFF08: Key.BACKSPACE,
    0xFF09: Key.TAB,
    0xFF0D: Key.ENTER,
    0xFF1B: Key.ESCAPE,
    0xFF52: Key.UP,
    0xFF54: Key.DOWN,
    0xFF8D: Key.ENTER,
}
_DIGITS, _FUNCTION_KEYS = range(ord("1"), ord("9") + 1), range(0xFFBE, 0xFFC7)
_MODIFIER_KEYS = {*range(0xFFE1, 0xFFEF), *range(0xFE01, 0xFE14), 0xFF7E, 0xFF7F}
_RELEASED = 1 << 30
_COMMAND_HELD = 1 << 2 | 1 << 3 | 1 << 6 | 1 << 26 | 1 << 27 | 1 << 28
"""Control, Alt, Mod4, Super, Hyper or Meta."""
_PROSE_PURPOSES = (0, 1, 7)
"""Free text, letters and names. The rest are passwords, PINs, numbers, addresses, and terminals, whose password
prompts cannot be told from their other text."""
_PRIVATE_HINTS = 1 << 11 | 1 << 12
_REPORTS_TEXT = 1 << 5
_UNDERLINE, _SINGLE, _COMMIT_ON_LEAVING, _VERTICAL = 1, 1, 1, 1
_TIME_LIMIT = 0.1
"""Seconds that a key waits for a slow scorer. No better list follows: a digit may be on its way to this one."""


class Engine:
    def __init__(
        self, predictor: Predictor, k: int, function_keys: bool, keyboard: Keyboard, emit: Emit
    ) -> None:
        self._method = InputMethod(predictor, self, k, _TIME_LIMIT)
        self._function_keys, self._keyboard, self._emit = function_keys, keyboard, emit
        self._shown: dict[str, tuple[Any, ...]] = {}

    def call(self, member: str, arguments: tuple[Any, ...]) -> bool:
        """Take one of the daemon's calls. For a key, say whether it was used."""
        method, used = self._method, False
        match member, arguments:
            case "ProcessKeyEvent", (keysym, _, state):
                used = self._press(keysym, state)
            case "CandidateClicked", (index, _, _):
                method.pick(index)
            case (("CursorUp" | "PageUp"), _) if method.candidates:
                method.press(Key.UP)
            case (("CursorDown" | "PageDown"), _) if method.candidates:
                method.press(Key.DOWN)
            case "SetSurroundingText", ((_, (_, _, text, _)), cursor, anchor):
                method.see(text[: min(cursor, anchor)], text[max(cursor, anchor) :])
            case "SetCapabilities", (capabilities,):
                method.set_reporting(bool(capabilities & _REPORTS_TEXT))
            case "Set", (_, "ContentType", (_, (purpose, hints))):
                method.set_private(purpose not in _PROSE_PURPOSES or bool(hints & _PRIVATE_HINTS))
            case (("FocusIn" | "Enable"), _):
                self._emit("RequireSurroundingText", "", ())
            case (("FocusOut" | "Reset" | "Disable" | "Destroy"), _):
                self._keyboard.cancel()
                method.leave()
        self._show()
        return used

    def commit(self, text: str) -> None:
        self._show_preedit("")
        self._emit("CommitText", "v", (_text(text),))

    def delete(self, before: int, after: int) -> None:
        self._show_preedit("")
        self._emit("DeleteSurroundingText", "iu", (-before, before + after))

    def _press(self, keysym: int, state: int) -> bool:
        method = self._method
        if method.private or state & _RELEASED or keysym in _MODIFIER_KEYS:
            return False
        if state & _COMMAND_HELD:
            return method.press(Key.OTHER)
        if self._function_keys and keysym in _FUNCTION_KEYS and method.pick(_FUNCTION_KEYS.index(keysym)):
            return True
        text = self._keyboard.text(keysym)
        if text is None:
            return method.press(_KEYS.get(keysym, Key.OTHER))
        if keysym in _DIGITS and text == chr(keysym) and not self._function_keys:
            return method.type_or_pick(text)
        return not text or method.type(text)

    def _show(self) -> None:
        method = self._method
        words = [_text(candidate.word) for candidate in method.candidates]
        labels = [_text(f"{'F' * self._function_keys}{at}") for at in range(1, len(words) + 1)]
        fields = (len(words) or 1, method.selected if words else 0, True, True, _VERTICAL, words, labels)
        self._show_preedit(method.preedit)
        self._update(
            "UpdateLookupTable", "vb", (serialised("LookupTable", "uubbiavav", *fields), bool(words))
        )

    def _show_preedit(self, text: str) -> None:
        arguments = (_text(text, underlined=bool(text)), len(text), bool(text), _COMMIT_ON_LEAVING)
        self._update("UpdatePreeditText", "vubu", arguments)

    def _update(self, signal: str, signature: str, arguments: tuple[Any, ...]) -> None:
        """Only changes are sent: a program answers each with where its cursor is, which would never end."""
        if self._shown.get(signal) != arguments:
            self._shown[signal] = arguments
            self._emit(signal, signature, arguments)


def serialised(kind: str, signature: str, *fields: Any) -> Variant:
    """An IBus object as it travels: its type's name, no attachments, and its fields."""
    return f"(sa{{sv}}{signature})", (f"IBus{kind}", {}, *fields)


def _text(text: str, underlined: bool = False) -> Variant:
    attributes = [serialised("Attribute", "uuuu", _UNDERLINE, _SINGLE, 0, len(text))] if underlined else []
    return serialised("Text", "sv", text, serialised("AttrList", "av", attributes))
