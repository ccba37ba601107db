"""The keyboard page's files, as they are served."""

import json
import tomllib
from pathlib import Path

_PAGE = Path(__file__).with_name("page")
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


def by_path() -> dict[str, tuple[bytes, str]]:
    """Each one's content and media type. The languages go as one file, so that a change needs no server."""
    files = {
        f"/{file.name}": (file.read_bytes(), _MEDIA_TYPES[file.suffix])
        for file in _PAGE.iterdir()
        if file.suffix in _MEDIA_TYPES
    }
    languages = {file.stem: tomllib.loads(file.read_text("utf-8")) for file in _PAGE.glob("*.toml")}
    return files | {
        "/": files["/index.html"],
        "/languages.json": (json.dumps(languages).encode(), "application/json"),
    }
