"""Making the command behave alike under every system's shell."""

import glob
import io
import sys


def use_utf8_on_pipes() -> None:
    """Windows would write a pipe or a file in a code page that lacks most letters. A terminal keeps its own."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def with_wildcards_expanded(arguments: list[str]) -> list[str]:
    """Put the matching files for each pattern with * or ?, which Windows' shells leave to the program.

    Commands that take a person's words are left alone. Typer's own expansion would change those too.
    """
    if arguments[:1] == ["suggest"] or (arguments[:1] == ["profile"] and arguments[1:2] != ["import"]):
        return arguments
    return [each for argument in arguments for each in _matches(argument) or [argument]]


def _matches(pattern: str) -> list[str]:
    if "*" not in pattern and "?" not in pattern:
        return []
    return sorted(glob.glob(pattern.replace("[", "[[]"), recursive=True))  # noqa: PTH207 (it may be absolute)
