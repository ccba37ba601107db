"""`rerank serve`."""

import os
import sys
from contextlib import redirect_stdout
from typing import Annotated

from typer import Option

from rerank.cli import options
from rerank.errors import RerankError, import_extra


def command(
    stdio: Annotated[bool, Option("--stdio", help="Speak JSON lines on standard input and output.")] = False,
    model: Annotated[
        list[str] | None,
        Option(
            "--model",
            "-m",
            help="A shipped model's name, or a model folder; en by default. Repeat to hold several, of which "
            "the first answers unless a request names another.",
        ),
    ] = None,
    profile: options.Profile = None,
    host: Annotated[str, Option(help="Any address but loopback needs RERANK_TOKEN.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, help="0 takes any free one.")] = 8373,
    allow_origin: Annotated[
        list[str] | None, Option(metavar="ORIGIN", help="Let this site's pages call. Repeat for each.")
    ] = None,
    scorer: options.Scorers = None,
    add_scorer: options.AddedScorers = None,
    plugin: options.Plugins = None,
    option: options.Options = None,
    layout: options.Layout = None,
    unfiltered: options.Unfiltered = False,
) -> None:
    """Answer other programs over HTTP, with a keyboard page, or over standard input and output."""
    from rerank.server.models import Models

    answers, names, predictors = sys.stdout.buffer, dict.fromkeys(model or ["en"]), {}
    with redirect_stdout(sys.stderr):  # A plugin that prints must not spoil the answers.
        for name in names:
            try:
                predictors[name] = options.open_predictor(
                    name, scorer, add_scorer, unfiltered, plugin, option, layout=layout, profile=profile
                )
            except RerankError as error:
                if len(names) == 1:
                    raise
                raise RerankError(f"--model {name}: {error}") from error
        models = Models(predictors)
        if stdio:
            from rerank.server import stdio as lines

            lines.serve(models, sys.stdin.buffer, answers)
            return
    for library in ("starlette", "uvicorn"):
        import_extra(library, "serve")
    from rerank.server import guard, http

    http.serve(
        models, host, port, guard.Guard(os.environ.get("RERANK_TOKEN") or None, tuple(allow_origin or ()))
    )
