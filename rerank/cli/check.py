"""`rerank check`."""

import json
import sys
from collections.abc import Iterable, Iterator
from typing import Annotated, NamedTuple

import typer
from typer import Argument, Option

from rerank.cli import options
from rerank.pipeline.predictor import Predictor
from rerank.progress import show_progress
from rerank.text.controls import printable
from rerank.text.places import PlacedLine, read_placed

_FOUND_SOME = 3
"""1 is an error, and 2 a misuse of flags."""


class Finding(NamedTuple):
    """A misspelt word and its place. Lines and columns count from 1, and columns count code points."""

    file: str
    line: int
    column: int
    word: str
    suggestions: list[str]

    def __str__(self) -> str:
        advice = f" -> {', '.join(self.suggestions)}" if self.suggestions else ""
        return printable(f"{self.file}:{self.line}:{self.column}: {self.word}{advice}")


def command(
    files: Annotated[list[str], Argument(help="Texts in any format that is read; - is standard input.")],
    model: options.Model = "en",
    profile: options.Profile = None,
    k: Annotated[int, Option("-k", min=0, help="How many corrections are shown.")] = 5,
    as_json: options.Json = False,
    fail: Annotated[bool, Option("--fail", help="Exit with 3 if a word is misspelt.")] = False,
    scorer: options.Scorers = None,
    add_scorer: options.AddedScorers = None,
    plugin: options.Plugins = None,
    option: options.Options = None,
    unfiltered: options.Unfiltered = False,
    encoding: options.Encoding = None,
) -> None:
    """List misspelt words as FILE:LINE:COLUMN, with corrections. No file is changed."""
    predictor = options.open_predictor(
        model, scorer, add_scorer, unfiltered, plugin, option, profile=profile, lazy=True
    )
    found = []
    for file in files:
        lines = read_placed(file, encoding, predictor.language.code)
        if as_json or not sys.stdout.isatty():  # A bar would be drawn over the findings.
            lines = show_progress(lines, "Checking lines")
        for finding in _findings(predictor, file, lines, k):
            found.append(finding)
            if not as_json:
                print(finding)
    if as_json:
        print(json.dumps([finding._asdict() for finding in found]))
    if found and fail:
        raise typer.Exit(_FOUND_SOME)


def _findings(predictor: Predictor, file: str, lines: Iterable[PlacedLine], k: int) -> Iterator[Finding]:
    for line in lines:
        for misspelling in predictor.check(line.text, k):
            words = [suggestion.word for suggestion in misspelling.suggestions]
            yield Finding(file, *line.place(misspelling.start), misspelling.word, words)
