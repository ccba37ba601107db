"""The `rerank` command. Each subcommand imports what it needs when it runs, so that starting stays quick."""

import os
import signal
import sys
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

from rerank.cli import (
    checking,
    converting,
    describing,
    evaluating,
    experimenting,
    personalising,
    serving,
    suggesting,
    training,
)
from rerank.errors import RerankError, RerankWarning
from rerank.ngram import search
from rerank.pipeline.registry import discover

_COMMANDS: dict[str, Callable[..., None]] = {
    "suggest": suggesting.suggest,
    "type": suggesting.type_live,
    "check": checking.check,
    "serve": serving.serve,
    "train": training.train,
    "evaluate": evaluating.evaluate,
    "experiment": experimenting.experiment,
    "info": describing.info,
    "plugins": describing.plugins,
    "import": converting.import_model,
    "export": converting.export_model,
}


def main(arguments: list[str] | None = None) -> None:
    """Exits with 1 after a one-line error, with 2 after a misuse of flags, and with 130 when interrupted."""
    arguments = sys.argv[1:] if arguments is None else arguments
    # Unwinding removes a half-written model.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("default", RerankWarning)
        warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
        try:
            _application(arguments[0] if arguments else "")(arguments, prog_name="rerank")
        except RerankError as error:
            if os.environ.get("RERANK_TRACEBACK"):
                raise
            print("error:", *str(error).splitlines(), file=sys.stderr)
            sys.exit(1)


def _application(wanted: str) -> typer.Typer:
    """Only the wanted command is built, unless it is unknown or all are to be listed."""
    application = typer.Typer(
        no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    application.callback()(_options)
    commands = dict(_COMMANDS)
    if wanted not in commands:
        application.add_typer(personalising.commands(), name="profile")
    if wanted == "profile":
        return application
    if wanted not in commands:
        added = discover().named("command")
        commands |= {name: added[name].factory for name in ([wanted] if wanted in added else added)}
    for name in [wanted] if wanted in commands else commands:
        application.command(name)(commands[name])
    return application


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        kernels = "uncompiled" if search.__file__.endswith(".py") else "compiled"
        print(f"rerank {version('rerank-typing')} ({kernels} kernels)")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Word prediction: an n-gram generator proposes words, and plugins rerank them."""
