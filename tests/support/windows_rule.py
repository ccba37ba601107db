"""Windows' rule, enforced on Linux: nothing is renamed or deleted while it, or a file in it, is open or mapped."""

import errno
import os
import traceback
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from rerank.model import folder


@contextmanager
def enforced():
    """Gives a list of the paths that rerank was refused, even if it swallowed the error."""
    refused = []

    def guarded(function, paths):
        def call(*arguments, **options):
            for path in arguments[:paths] if _called_by_rerank() else ():
                parent = f"/proc/self/fd/{options['dir_fd']}" if options.get("dir_fd") else ""
                if _is_held(path := os.path.realpath(Path(parent, os.fsdecode(path)))):
                    refused.append(path)
                    raise PermissionError(errno.EACCES, "The file is being used by another process", path)
            return function(*arguments, **options)

        return call

    with pytest.MonkeyPatch.context() as patch:
        for name, paths in {"rename": 2, "replace": 2, "unlink": 1, "remove": 1}.items():
            patch.setattr(os, name, guarded(getattr(os, name), paths))
        patch.setattr(folder, "_exchanged", lambda *_: False)
        yield refused


def _called_by_rerank():
    return any(
        frame.f_globals.get("__name__", "").startswith("rerank") for frame, _ in traceback.walk_stack(None)
    )


def _is_held(path):
    """Whether this process or a child of it, such as a worker, holds the path or a file under it."""
    if not Path(path).exists():
        return False
    children = Path(f"/proc/self/task/{os.getpid()}/children")
    held = "".join(map(_held_by, ["self", *(children.read_text().split() if children.exists() else ())]))
    return f"{path}\n" in held or f"{path}/" in held


def _held_by(process):
    lines = ""
    with suppress(OSError):
        lines = os.fsdecode(Path(f"/proc/{process}/maps").read_bytes())
        for descriptor in Path(f"/proc/{process}/fd").iterdir():
            with suppress(OSError):
                lines += f"{descriptor.readlink()}\n"
    return lines
