"""Telling JSON files apart, and parsing them. One may have been pasted from a chat, or given a comment."""

import json
import re
from typing import Any

from rerank.text.limits import parse_shallow
from rerank.text.source import Source

_AROUND = re.compile(r"^[ \t]*(?:```|//).*", re.MULTILINE)
_KEY = r"""(?:["'“][^"'”\n]*+["'”]|\w++)\s*+:"""
_OPENING = re.compile(rf"""\s*+(?:\{{\s*+{_KEY}|\[\s*+(?:\{{\s*+"|\[\s*+[\[{{"\d]|"[^"\n]*+"\s*+[,\]]))""")
_FEWEST_KEYS = 3
"""In a file that does not parse, for it to be damaged JSON and not text."""


def json_text(source: Source) -> str:
    return _AROUND.sub("", source.text())


def parse_json(source: Source) -> Any:
    """The file's content. Raises `ValueError` if it is not JSON."""
    return parse_shallow(json.loads, json_text(source), source.name)


def is_export(source: Source) -> bool:
    return _has(source, r"""rerank_profile["'”]?\s*:""")


def is_board(source: Source) -> bool:
    return _has(source, r"""format["'”]?\s*:\s*["'“]\s*open-board-""")


def is_json(source: Source) -> bool:
    if not _opens_as_json(source):
        return False
    try:
        parse_json(source)
    except ValueError:
        return len(re.findall(r'"\s*+:', source.opening)) >= _FEWEST_KEYS or source.sample[0].endswith('"}')
    return True


def _opens_as_json(source: Source) -> bool:
    return bool(_OPENING.match(_AROUND.sub("", source.opening)))


def _has(source: Source, key: str) -> bool:
    """Whether this is JSON with such a key. If the keys were sorted, it can be far from the start."""
    return _opens_as_json(source) and bool(re.search(key, source.opening) or re.search(key, source.text()))
