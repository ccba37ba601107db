"""What rerank raises and warns with."""

import importlib
from collections.abc import Iterable
from types import ModuleType


class RerankError(Exception):
    """A fault that the user can mend. The message is one line: the cause, then the remedy."""


class PluginError(RerankError):
    """A plugin raised, or broke its contract, in strict mode."""


class CannotTrainError(RerankError):
    """Raised by a plugin that lacks what it needs to be trained. Training says so, and goes on without it."""


class UntrainedError(RerankError):
    """A model has no file for a plugin that could be trained onto it."""


class ProfileError(RerankError):
    """The disk refused to read or save a profile. What it held is as it was, and suggestions go on."""


class DamagedFileError(RerankError):
    """A model's file is not what its writer would have written. The one argument names the file."""

    def __str__(self) -> str:
        return f"{self.args[0]} is damaged. Restore it, or train the model again."


class RerankWarning(UserWarning):
    """Work went on, but not quite as asked: an encoding was guessed, or a plugin was left out."""


def unknown_name(what: str, name: str, known: Iterable[str]) -> RerankError:
    """The error for a name that is not among `known`, with the nearest choice if one is near."""
    import difflib

    choices = sorted(known)
    nearest = difflib.get_close_matches(str(name), choices, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return RerankError(f"Unknown {what} {name!r}.{hint} Known: {', '.join(choices) or 'none'}.")


def import_extra(module: str, extra: str) -> ModuleType:
    """Import a library that only an optional extra installs, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise RerankError(
            f"This needs {module.partition('.')[0]}, which is not installed. "
            f"In rerank's source folder, run: pip install '.[{extra}]' (or put a wheel's name for the dot)"
        ) from error
