"""`rerank type`: its screen and its keyboard."""

import codecs
import os
import re
import sys
from collections.abc import Generator
from contextlib import closing, suppress
from typing import Annotated

from rich.console import Console, Group
from rich.live import Live
from rich.text import Text
from typer import Option

from rerank.cli import options
from rerank.cli.typing_pad import BACK, BACKSPACE, ENTER, NEXT, TAB, TypingPad
from rerank.errors import RerankError

_KEY = re.compile(r"\x1b[\[O][0-9;]*.|.", re.DOTALL)
_ARROWS = {"A": BACK, "B": NEXT, "C": NEXT, "D": BACK}
_ALIASES = {"\b": BACKSPACE, "\r": ENTER}
_QUIT = ("\x1b", "\x04")


def command(
    model: options.Model = "en",
    profile: options.Profile = None,
    k: Annotated[int, Option("-k", min=1, max=9, help="How many suggestions are shown.")] = 5,
    keypad: Annotated[bool, Option("--keypad", help="Spell with the digits of a 12-key keypad.")] = False,
    scorer: options.Scorers = None,
    add_scorer: options.AddedScorers = None,
    plugin: options.Plugins = None,
    option: options.Options = None,
    layout: options.Layout = None,
    unfiltered: options.Unfiltered = False,
) -> None:
    """Type in the terminal, with suggestions at every key."""
    predictor = options.open_predictor(
        model, scorer, add_scorer, unfiltered, plugin, option, layout=layout, profile=profile
    )
    pad = TypingPad(predictor, k, keypad)
    if os.name != "posix" or not sys.stdin.isatty():
        raise RerankError("rerank type needs a Unix terminal. In a script, use rerank suggest.")
    with (
        suppress(KeyboardInterrupt),
        Live(_screen(pad), console=Console(), auto_refresh=False, transient=True) as live,
        closing(_keys()) as keys,
    ):
        for key in keys:
            pad.press(key)
            live.update(_screen(pad), refresh=True)
    print(pad.text)


def _screen(pad: TypingPad) -> Group:
    row = Text()
    for index, suggestion in enumerate(pad.suggestions):
        row.append("  " if pad.keypad else f"  {index + 1} ", "dim")
        row.append(suggestion.word, "reverse" if index == pad.selected else "bold")
    picking = "0 or Tab picks" if pad.keypad else "A number or Tab picks"
    status = f"{picking}, arrows move, Esc quits.  {pad.presses} keys for {len(pad.text)} characters"
    return Group(Text.assemble("> ", pad.text, (pad.digits, "underline"), "▏"), row, Text(status, "dim"))


def _keys() -> Generator[str, None, None]:
    import termios
    import tty

    terminal = sys.stdin.fileno()
    settings = termios.tcgetattr(terminal)
    decoder = codecs.getincrementaldecoder(sys.stdin.encoding)("ignore")
    try:
        tty.setcbreak(terminal, termios.TCSANOW)
        while pressed := os.read(terminal, 4096):
            for key in _KEY.findall(decoder.decode(pressed)):
                if key in _QUIT:
                    return
                key = _ARROWS.get(key[-1], "") if len(key) > 1 else _ALIASES.get(key, key)
                if key and (key.isprintable() or key in (TAB, BACKSPACE, ENTER)):
                    yield key
    finally:
        termios.tcsetattr(terminal, termios.TCSADRAIN, settings)
