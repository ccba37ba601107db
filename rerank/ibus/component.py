"""How the input method is described to IBus, and installed for it to start."""

import os
import shlex
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from rerank.errors import RerankError
from rerank.ibus.engine import Variant, serialised
from rerank.text.writer import write_text

BUS_NAME = "org.freedesktop.IBus.Rerank"
ENGINE_NAME = "rerank"

_SYSTEM_FOLDER = Path("/usr/share/ibus/component")
_SEARCH_PATH = "IBUS_COMPONENT_PATH"
_DESCRIPTION = "Word prediction"


def description(language: str) -> Variant:
    """The component, for a running daemon."""
    engine = serialised("EngineDesc", "ssssssssussssssss", *_engine_fields(language).values(), 0, *[""] * 8)
    return serialised("Component", "ssssssssavav", *_component_fields("").values(), [], [engine])


def install(command: Sequence[str], language: str) -> str:
    """Have IBus run `command` whenever the input method is chosen. Returns what to tell the person."""
    component = _element("component", _component_fields(shlex.join(command)))
    ElementTree.SubElement(component, "engines").append(_element("engine", _engine_fields(language)))
    ElementTree.indent(component)
    file, environment = _places()
    _write(file, ElementTree.tostring(component, "unicode"))
    if environment:
        _write(environment, f'{_SEARCH_PATH}="{file.parent}:{_SYSTEM_FOLDER}"')
    first = "Log out and in again" if environment else "Run `ibus restart`"
    return f"Wrote {file}. {first}, then add {ENGINE_NAME} to your input sources."


def uninstall() -> str:
    found = [path for path in _places() if path and path.exists()]
    try:
        for path in found:
            path.unlink()
    except OSError as error:
        raise RerankError(
            f"Cannot remove {error.filename}: {error.strerror}. Remove it as its owner."
        ) from error
    if not found:
        raise RerankError("The input method is not installed for this user. If root installed it, use sudo.")
    return f"Removed {' and '.join(map(str, found))}. Any profile is kept."


def _places() -> tuple[Path, Path | None]:
    """The component's file, and a file that has the session search its folder, if that is needed.

    IBus reads the folders of IBUS_COMPONENT_PATH, or else the system's. It has none for a user.
    """
    own = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "ibus/component"
    searched = [Path(folder) for folder in os.environ.get(_SEARCH_PATH, "").split(":") if folder]
    folder = next((each for each in searched or [_SYSTEM_FOLDER] if os.access(each, os.W_OK)), own)
    settings = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config")
    return folder / "rerank.xml", settings / "environment.d/rerank-ibus.conf" if folder == own else None


def _write(path: Path, content: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RerankError(f"Cannot make {path.parent}: {error.strerror}. Check its permissions.") from error
    write_text(path, [content, "\n"])


def _component_fields(command: str) -> dict[str, str]:
    """In the order in which IBus serialises them, as are the engine's."""
    return {
        "name": BUS_NAME,
        "description": _DESCRIPTION,
        "version": "1",
        "license": "Apache-2.0",
        "author": "",
        "homepage": "",
        "exec": command,
        "textdomain": "",
    }


def _engine_fields(language: str) -> dict[str, str]:
    return {
        "name": ENGINE_NAME,
        "longname": ENGINE_NAME,
        "description": _DESCRIPTION,
        "language": language,
        "license": "Apache-2.0",
        "author": "",
        "icon": "input-keyboard",
        "layout": "default",
    }


def _element(tag: str, fields: dict[str, str]) -> ElementTree.Element:
    element = ElementTree.Element(tag)
    for name, value in fields.items():
        ElementTree.SubElement(element, name).text = value
    return element
