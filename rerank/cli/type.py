"""`rerank type`."""

import sys
from typing import Annotated

from typer import Option

from rerank.cli import options
from rerank.cli.typing_pad import TypingPad
from rerank.errors import RerankError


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
    if not sys.stdin.isatty():
        raise RerankError("rerank type needs a terminal. In a script, use rerank suggest.")
    from rerank.cli.typing_screen import run

    run(pad)
    print(pad.text)
