"""Open Board Format: a board (.obf), or a zip of them (.obz). Labels are entries, and vocalisations messages."""

import zipfile
from collections.abc import Iterator
from typing import Any

from rerank.errors import RerankError
from rerank.text.formats.archives import members, open_zip
from rerank.text.formats.items import Entry, Message, Span
from rerank.text.formats.json_files import parse_json
from rerank.text.source import Source


def read(source: Source) -> Iterator[Entry | Message]:
    """The visible buttons' texts, in the reader's language if the board has a translation into it."""
    try:
        texts = [
            _texts(button, source.language) for button in parse_json(source)["buttons"] if _speaks(button)
        ]
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        cause = error if isinstance(error, ValueError) else "its buttons are not as the format has them"
        raise RerankError(f"{source.name} is a damaged board: {cause}. Export it again.") from None
    for label, spoken in texts:
        if label:
            yield Entry(label)
        if spoken and spoken != label:
            yield Message([Span(spoken)])


def is_package(source: Source) -> bool:
    with open_zip(source) as archive:
        return "manifest.json" in archive.namelist() and bool(_boards(source, archive))


def read_package(source: Source) -> Iterator[Entry | Message]:
    with open_zip(source) as archive:
        for member in members(source, archive, _boards(source, archive)):
            yield from read(member)


def _boards(source: Source, archive: zipfile.ZipFile) -> list[str]:
    """The members that the manifest lists as boards, or that are named as boards are."""
    listed = set()
    for member in members(source, archive, ["manifest.json"]):
        try:
            manifest = parse_json(member)
            listed = {manifest.get("root"), *manifest.get("paths", {}).get("boards", {}).values()}
        except (ValueError, TypeError, AttributeError):
            continue
    return [
        name for name in archive.namelist() if name in listed or (name.endswith(".obf") and "/." not in name)
    ]


def _speaks(button: dict[str, Any]) -> bool:
    """Whether a button is shown, and is no key of a keyboard (`+a`) or command (`:clear`)."""
    is_command = str(button.get("action")).startswith((":", "+")) and not button.get("vocalization")
    return str(button.get("hidden")).lower() not in ("true", "1") and not is_command


def _texts(button: dict[str, Any], language: str) -> tuple[str, str]:
    for locale, translation in (button.get("translations") or {}).items():
        if locale.replace("_", "-").split("-")[0].lower() == language.split("-")[0] and translation.get(
            "label"
        ):
            button = translation
    label, spoken = (" ".join(str(button.get(key) or "").split()) for key in ("label", "vocalization"))
    return ("", "") if spoken.startswith((":", "+")) else (label, spoken)
