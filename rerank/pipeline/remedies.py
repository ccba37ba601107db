"""What to do about a plugin that is missing or untrained, in terms of how it was given."""

import shlex

from rerank.contract.registry import Entry
from rerank.pipeline.intake import INLINE


def how_to_supply(name: str, origin: str) -> str:
    if origin == INLINE:
        return (
            f"Give it again as add_scorers={{{name!r}: ...}}, or pass a file that registers it with --plugin."
        )
    if origin.endswith(".py"):
        return f"Pass --plugin {shlex.quote(origin)} (plugins= in Python), or install it."
    return "Install it, or pass its file with --plugin (plugins= in Python)."


def how_to_train(name: str, entry: Entry, lacks_parser: bool) -> str:
    if entry.role not in ("scorer", "generator"):
        return f"Name the {entry.role} in a recipe, and train a model from that."
    if entry.origin == INLINE:
        return "Train it onto the model with rerank.fit, or give an instance that is trained already."
    flags = ["--plugin", entry.origin] if entry.origin.endswith(".py") else []
    flags += ["--option", f"kind={entry.name}"] if entry.name != name else []
    flags += ["--treebank", "FILE"] if lacks_parser else []
    command = shlex.join(["rerank", "fit", name, *flags])
    return f"Train it: {command} --model MODEL --train FILE --dev FILE -o FOLDER"
