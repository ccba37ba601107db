"""The `rerank` command. A subcommand is imported only when it is wanted, so that starting stays quick."""

import keyword
import os
import signal
import sys
import warnings
from importlib import import_module
from typing import Annotated

import typer

from rerank.cli.shell import use_utf8_on_pipes, with_wildcards_expanded
from rerank.errors import RerankError, RerankWarning
from rerank.ngram import search
from rerank.pipeline.discovery import discover
from rerank.progress import showing_progress
from rerank.text.controls import printable

_COMMANDS = ("suggest", "type", "check", "serve", "train", "fit", "evaluate", "experiment", "info",
             "plugins", "import", "export", "ibus")  # fmt: skip
"""Each is the function `command` in the module of its name."""
_OUT_OF_MEMORY = "There is not enough memory. Give the input in smaller parts, or close other programs."


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Exits with 1 after a one-line error, 2 after a misuse of flags, and 130 if interrupted."""
    if arguments is None:
        arguments = with_wildcards_expanded(sys.argv[1:]) if os.name == "nt" else sys.argv[1:]
    # Unwinding removes a half-written model.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    use_utf8_on_pipes()
    with warnings.catch_warnings(), showing_progress():
        warnings.simplefilter("default", RerankWarning)
        warnings.showwarning = lambda message, *_, **__: _say("warning:", message)
        try:
            _application(arguments[0] if arguments else "")(arguments, prog_name="rerank")
        except (RerankError, MemoryError) as error:
            if os.environ.get("RERANK_TRACEBACK"):
                raise
            _say("error:", error if isinstance(error, RerankError) else _OUT_OF_MEMORY)
            sys.exit(1)


def _say(kind: str, message: object) -> None:
    """Print one line. It may quote a file, so its control characters are escaped."""
    print(kind, *map(printable, str(message).splitlines()), file=sys.stderr)


def _application(wanted: str) -> typer.Typer:
    """The commands. Only the wanted one is built, unless it is unknown or all are to be listed."""
    application = typer.Typer(
        no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    application.callback()(_options)
    if wanted not in _COMMANDS:
        application.add_typer(import_module("rerank.cli.profile").commands(), name="profile")
    added = {} if wanted in (*_COMMANDS, "profile") else discover().named("command")
    names = [*_COMMANDS, *added]
    for name in [wanted] if wanted in names else [] if wanted == "profile" else names:
        module = f"rerank.cli.{name}{'_' * keyword.iskeyword(name)}"
        application.command(name)(added[name].factory if name in added else import_module(module).command)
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
