"""`rerank suggest`."""

import dataclasses
import json
from typing import Annotated, Any

from typer import Argument, Option

from rerank.cli import options
from rerank.contract.suggestion import Suggestion
from rerank.errors import RerankError


def command(
    text: Annotated[str, Argument(help="The text before the cursor. End it with a space for the next word.")],
    model: options.Model = "en",
    profile: options.Profile = None,
    keys: Annotated[str | None, Option(help="Keypad digits pressed after the text.")] = None,
    completions: Annotated[bool, Option(help="Offer words longer than what was typed.")] = True,
    after: Annotated[str, Option(help="The text after the cursor.")] = "",
    k: options.Count = 5,
    explain: Annotated[bool, Option("--explain", help="Show each scorer's share of the score.")] = False,
    conversation: Annotated[
        list[str] | None, Option(metavar="TURN", help="An earlier turn. Repeat for each, oldest first.")
    ] = None,
    extra: Annotated[str | None, Option(metavar="JSON", help="An object of your own, for scorers.")] = None,
    as_json: options.Json = False,
    scorer: options.Scorers = None,
    add_scorer: options.AddedScorers = None,
    plugin: options.Plugins = None,
    option: options.Options = None,
    mix: options.Mix = None,
    layout: options.Layout = None,
    unfiltered: options.Unfiltered = False,
    strict: Annotated[
        bool, Option("--strict", help="Stop at a failing plugin, and show its message.")
    ] = False,
) -> None:
    """Print suggestions, best first."""
    predictor = options.open_predictor(
        model,
        scorer,
        add_scorer,
        unfiltered,
        plugin,
        option,
        lazy=True,
        mix=mix,
        layout=layout,
        profile=profile,
        strict=strict,
    )
    suggestions = predictor.suggest(
        text,
        k,
        keys=keys,
        completions=completions,
        after=after,
        conversation=conversation,
        extra=_parsed(extra),
    )
    if as_json:
        print(json.dumps([dataclasses.asdict(suggestion) for suggestion in suggestions]))
    elif suggestions:
        print(*(_explained(suggestions) if explain else (s.word for s in suggestions)), sep="\n")


def _explained(suggestions: list[Suggestion]) -> list[str]:
    names = ["score", *suggestions[0].parts]
    width = max(len("word"), *(len(suggestion.word) for suggestion in suggestions))
    rows = [("word", names)]
    rows += [(s.word, [f"{value:.3f}" for value in (s.score, *s.parts.values())]) for s in suggestions]
    return [
        word.ljust(width)
        + "".join(cell.rjust(max(len(name), 8) + 2) for cell, name in zip(cells, names, strict=True))
        for word, cells in rows
    ]


def _parsed(extra: str | None) -> Any:
    try:
        return json.loads(extra) if extra else None
    except (ValueError, RecursionError):
        raise RerankError("""--extra is not JSON. Write an object, as in '{"place": "kitchen"}'.""") from None
