"""Reading users' TOML files."""

import os
import tomllib
from typing import Any

from rerank.errors import RerankError
from rerank.text.reader import read_lines


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The file's content, in whichever encoding an editor saved it."""
    try:
        return tomllib.loads("\n".join(read_lines(path)))
    except tomllib.TOMLDecodeError as error:
        raise RerankError(f"{path} is not valid TOML: {error}. Mend that line.") from error
