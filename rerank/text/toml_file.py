"""Reading users' TOML files."""

import os
import re
import tomllib
from typing import Any

from rerank.errors import RerankError
from rerank.text.limits import DEEPEST_NESTING, parse_shallow, too_deep
from rerank.text.source import open_source

_KEY = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_DEEP_KEY = re.compile(rf"(?:^|[\[{{,])(?:{_KEY}\.){{{DEEPEST_NESTING}}}", re.MULTILINE)
"""Refused before parsing, since tomllib's time and memory are quadratic in a dotted key's parts."""


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The file's content, in whichever encoding an editor saved it."""
    with open_source(path) as source:
        text = source.text()
    if _DEEP_KEY.search(text):
        raise too_deep(path)
    try:
        content: dict[str, Any] = parse_shallow(tomllib.loads, text, path)
    except ValueError as error:
        raise RerankError(f"{path} is not valid TOML: {error}. Mend that line.") from error
    return content
