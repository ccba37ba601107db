"""The screen and the keyboard of `rerank type`, on any system's terminal."""

import sys
from contextlib import suppress

from prompt_toolkit import Application
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import FormattedTextControl, Layout, Window
from prompt_toolkit.output import create_output

from rerank.cli.typing_pad import BACK, BACKSPACE, ENTER, NEXT, TAB, TypingPad

_NAMED: dict[str, str] = {
    Keys.Tab: TAB,
    Keys.Backspace: BACKSPACE,
    Keys.Enter: ENTER,
    Keys.ControlJ: ENTER,
    Keys.Up: BACK,
    Keys.Left: BACK,
    Keys.Down: NEXT,
    Keys.Right: NEXT,
}
_QUIT = (Keys.Escape, Keys.ControlC, Keys.ControlD, Keys.SIGINT)
_FAINT = "ansibrightblack"


def run(pad: TypingPad) -> None:
    """Pass keys to the pad until one quits. If the output is piped, the screen goes to standard error."""
    application = Application[None](
        Layout(Window(FormattedTextControl(lambda: _screen(pad)), wrap_lines=True, dont_extend_height=True)),
        key_bindings=_bindings(pad),
        erase_when_done=True,
        output=create_output(sys.stdout if sys.stdout.isatty() else sys.stderr),
    )
    application.ttimeoutlen = 0.05  # Seconds until a lone Esc is known not to begin an arrow key.
    with suppress(EOFError):
        application.run()


def _bindings(pad: TypingPad) -> KeyBindings:
    bindings = KeyBindings()

    @bindings.add(Keys.Any)
    def press(event: KeyPressEvent) -> None:
        key = event.key_sequence[0].key
        if key in _QUIT:
            event.app.exit()
        elif key == Keys.BracketedPaste:
            pad.paste(event.data)
        elif key in _NAMED or (len(key) == 1 and key.isprintable()):
            pad.press(_NAMED.get(key, key))

    return bindings


def _screen(pad: TypingPad) -> StyleAndTextTuples:
    screen: StyleAndTextTuples = [("", f"> {pad.text}"), ("underline", pad.digits)]
    screen += [("[SetCursorPosition]", ""), ("", " \n")]
    for index, suggestion in enumerate(pad.suggestions):
        screen.append((_FAINT, "  " if pad.keypad else f"  {index + 1} "))
        screen.append(("reverse" if index == pad.selected else "bold", suggestion.word))
    picking = "0 or Tab picks" if pad.keypad else "A number or Tab picks"
    status = f"{picking}, arrows move, Esc quits.  {pad.presses} keys for {len(pad.text)} characters"
    return [*screen, (_FAINT, f"\n{status}")]
