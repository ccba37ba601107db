"""`rerank profile`."""

import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from rerank.cli import options
from rerank.errors import RerankError
from rerank.pipeline.loading import load
from rerank.profile.store import Profile
from rerank.text.controls import printable

ProfileFile = Annotated[
    Path, Option("--profile", "-p", envvar="RERANK_PROFILE", help="The profile's file, such as me.db.")
]
Words = Annotated[list[str], Argument(metavar="WORD...", help="Quote a phrase.")]


def commands() -> typer.Typer:
    group = typer.Typer(
        no_args_is_help=True, rich_markup_mode=None, help="See and change a person's own words."
    )
    group.command("list")(list_words)
    group.command("import")(import_files)
    for other in (export, forget, unlearn, block, allow, shortcut, mode, erase):
        group.command()(other)
    return group


def list_words(profile: ProfileFile, as_json: options.Json = False, model: options.Model = "en") -> None:
    """Print the learned words, commonest first, then the blocks, shortcuts and modes."""
    opened = _existing(profile, model)
    words = {word.spelling: word.uses for word in opened.learned_words()}
    choices = opened.choices
    ruled = {"blocked": sorted(choices.blocked), "allowed": sorted(choices.allowed)}
    if as_json:
        modes = {"private": choices.private, "known_words": choices.known_words}
        print(json.dumps({"words": words, **ruled, "shortcuts": dict(choices.shortcuts), **modes}))
        return
    lines = [f"{count:8}  {word}" for word, count in words.items()]
    lines += [f"{ruling:>8}  {word}" for ruling, keys in ruled.items() for word in keys]
    lines += [f"shortcut  {key} = {expansion!r}" for key, expansion in choices.shortcuts.items()]
    print(*map(printable, lines), _modes(opened), sep="\n")


def import_files(
    files: Annotated[
        list[str],
        Argument(
            metavar="FILE...", help="Texts, chats, mail, word lists, exports or folders; - is standard input."
        ),
    ],
    profile: ProfileFile,
    words: Annotated[bool, Option("--words", help="The texts are lists: a word or phrase a line.")] = False,
    me: Annotated[
        list[str] | None,
        Option("--me", metavar="NAME", help="Whose messages to take from a chat or a mailbox. Repeatable."),
    ] = None,
    encoding: options.Encoding = None,
    model: options.Model = "en",
) -> None:
    """Learn from the person's own files. If one cannot be read, nothing is added."""
    from rerank.profile import importing

    print(importing.import_files(_open(profile, model), files, words, encoding, me or ()))


def export(
    profile: ProfileFile,
    output: Annotated[
        Path | None, Option("--output", "-o", help="A file, instead of standard output.")
    ] = None,
    model: options.Model = "en",
) -> None:
    """Write the whole profile as JSON, which import reads back."""
    from rerank.profile.export import export_text
    from rerank.text.writer import write_text

    text = list(export_text(_existing(profile, model)))
    if output is None or str(output) == "-":
        sys.stdout.buffer.writelines(piece.encode() for piece in text)
        return
    if output.exists() and output.samefile(profile.expanduser()):
        raise RerankError(f"{output} is the profile itself. Export to another file.")
    usual = os.umask(0o077)
    try:
        write_text(output, text)
    finally:
        os.umask(usual)


def forget(words: Words, profile: ProfileFile, model: options.Model = "en") -> None:
    """Remove all that was learned of some words, names or numbers, and print what was removed."""
    opened = _existing(profile, model)
    for word in words:
        gone = opened.forget(word)
        lines = [f"Removed the word {each}" for each in gone.words]
        lines += [f"Removed the phrase {each}" for each in gone.phrases]
        lines = lines or [f"Found no word or phrase with {word}"]
        for key, expansion in opened.refresh().shortcuts.items():
            if word.casefold() in expansion.casefold():
                lines.append(f"The shortcut {key} still has it. Remove that with: shortcut {key} --remove")
        print(*map(printable, lines), sep="\n")


def unlearn(
    message: Annotated[str, Argument(help="The whole message, as it was learned.")],
    profile: ProfileFile,
    model: options.Model = "en",
) -> None:
    """Take back a message that was learned by mistake."""
    if not _existing(profile, model).unlearn(message):
        raise RerankError("That message was not learned. Give all of it, with its --model, or use forget.")
    print("The message was taken back.")


def block(words: Words, profile: ProfileFile, model: options.Model = "en") -> None:
    """Never offer these words."""
    opened = _open(profile, model)
    for word in words:
        opened.block(word)


def allow(words: Words, profile: ProfileFile, model: options.Model = "en") -> None:
    """Undo a block, and let these words through the filters."""
    opened = _open(profile, model)
    for word in words:
        opened.allow(word)


def shortcut(
    typed: Annotated[str, Argument(help="What is typed.")],
    profile: ProfileFile,
    expansion: Annotated[str | None, Argument(help="What is then offered.")] = None,
    remove: Annotated[bool, Option("--remove", help="Remove the shortcut.")] = False,
    model: options.Model = "en",
) -> None:
    """Set or remove a shortcut."""
    if remove == (expansion is not None):
        raise RerankError("A shortcut needs either an expansion or --remove. Give one of them.")
    _open(profile, model).set_shortcut(typed, expansion)


def mode(
    profile: ProfileFile,
    private: Annotated[bool | None, Option(help="Learn nothing.")] = None,
    known_words: Annotated[bool | None, Option(help="Learn and offer no word that the model lacks.")] = None,
    model: options.Model = "en",
) -> None:
    """Switch private mode or known-words mode, and print both."""
    opened = _open(profile, model)
    opened.set_modes(private=private, known_words=known_words)
    print(_modes(opened))


def erase(
    profile: ProfileFile,
    yes: Annotated[bool, Option("--yes", help="Do not ask first.")] = False,
    model: options.Model = "en",
) -> None:
    """Remove every word, phrase, block and shortcut, for good."""
    opened = _existing(profile, model)
    if not yes and not sys.stdin.isatty():
        raise RerankError("Erasing cannot be undone. Export first if in doubt, then pass --yes.")
    if yes or typer.confirm(f"Erase all of {profile}? This cannot be undone", abort=True):
        opened.erase()
    for file in profile.parent.iterdir():
        if file.name.startswith(f"{profile.name}.damaged-"):
            print(f"{file} was set aside earlier, and is not erased. Delete it yourself.", file=sys.stderr)


def _open(path: Path, model: str) -> Profile:
    """Open a profile under a model, whose language and vocabulary decide how words are read."""
    return load(model, profile=path, scorers={"ngram": 1.0}, lazy=True).profile


def _existing(path: Path, model: str) -> Profile:
    if not os.access(path.expanduser(), os.R_OK):
        raise RerankError(f"There is no readable profile at {path}. Check the path and its permissions.")
    return _open(path, model)


def _modes(profile: Profile) -> str:
    choices, state = profile.refresh(), ("off", "on")
    return f"Private mode is {state[choices.private]}. Known-words mode is {state[choices.known_words]}."
