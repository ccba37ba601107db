"""`rerank fit`."""

import dataclasses
import json
import shlex
import sys
from contextlib import redirect_stdout
from typing import Annotated

from typer import Argument, Option

from rerank.cli import options
from rerank.errors import RerankError
from rerank.pipeline.discovery import discover, opened
from rerank.text.controls import printable
from rerank.training.one_weight import DEV_WORDS


def command(
    name: Annotated[str, Argument(help="A scorer or generator, installed or in a --plugin file.")],
    dev: Annotated[str, Option(metavar="FILE", help="Text like what will be typed, to fit the weight on.")],
    more: Annotated[list[str] | None, Argument(metavar="[FILE]...", help="More files for --train.")] = None,
    output: Annotated[
        str | None, Option("--output", "-o", help="The folder to write. Without it, nothing is saved.")
    ] = None,
    plugin: options.Plugins = None,
    model: options.Model = "en",
    train: Annotated[
        list[str] | None, Option(metavar="FILE...", help="Text to train on; by default, half of --dev.")
    ] = None,
    test: Annotated[
        str | None, Option(metavar="FILE", help="Text to report on; by default --dev, cross-fitted.")
    ] = None,
    option: options.Options = None,
    treebank: Annotated[
        list[str] | None, Option(metavar="FILE", help="Trains a parser, if the model lacks one. Repeatable.")
    ] = None,
    k: options.Count = 5,
    dev_words: Annotated[int, Option(min=1, help="Use about this much of --dev at most.")] = DEV_WORDS,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
) -> None:
    """Add a scorer to a model: train it, fit its weight, and say whether it helps."""
    from rerank.training.fitting import fit

    if more and not train:
        raise RerankError(f"{more[0]} follows no flag. Fit one scorer at a time, and put text after --train.")
    resources = options.options_by_name(option or [], name)
    with redirect_stdout(sys.stderr):  # A plugin that prints must not spoil the report.
        plugins = opened(plugin or [])
        if treebank:
            resources.setdefault(discover(plugins).parser(), {})["treebank"] = treebank
        report = fit(
            name, dev=dev, model=model, train=[*(train or []), *(more or [])], test=test, output=output,
            plugins=plugins, options=resources.pop(name, {}), resources=resources, k=k, dev_words=dev_words,
            encoding=encoding,
        )  # fmt: skip
    if as_json:
        print(json.dumps({"verdict": report.verdict, "weight": report.weight} | dataclasses.asdict(report)))
        return
    print(report)
    if output:
        flags = ["--model", output, *(part for file in plugin or [] for part in ("--plugin", file))]
        print(f"\nSaved. To use it: {printable(shlex.join(['rerank', 'suggest', 'I would ', *flags]))}")
