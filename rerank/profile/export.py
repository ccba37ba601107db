"""The export format: a whole profile as JSON, and reading it back."""

import functools
from collections.abc import Callable, Iterator
from typing import Annotated

import msgspec
from msgspec.structs import replace

from rerank.errors import RerankError
from rerank.profile.store import Profile
from rerank.text.controls import storable
from rerank.text.limits import parse_shallow

EXPORT_VERSION = 2

_Count = Annotated[int, msgspec.Meta(ge=0, le=2**40)]
_Text = Annotated[str, msgspec.Meta(pattern=r"^[^\x00\n]+\Z")]
_Language = Annotated[str, msgspec.Meta(pattern=r"^[a-z]{0,3}\Z")]


class WordRow(msgspec.Struct, array_like=True, forbid_unknown_fields=True):
    key: _Text
    spelling: _Text
    votes: _Count
    uses: _Count
    last: _Count
    listed: _Count
    language: _Language = ""


class PhraseRow(msgspec.Struct, array_like=True, forbid_unknown_fields=True):
    key: _Text
    text: _Text
    count: _Count
    last: _Count
    language: _Language = ""


class NgramRow(msgspec.Struct, array_like=True, forbid_unknown_fields=True):
    context: _Text
    key: _Text
    count: _Count
    last: _Count
    language: _Language = ""
    named: _Count = 0


class Export(msgspec.Struct):
    """A whole profile but for its modes and waiting codes. The rows are schema.py's; version 1 has no languages."""

    rerank_profile: int
    blocked: list[_Text] = []
    allowed: list[_Text] = []
    shortcuts: dict[_Text, str] = {}
    words: list[WordRow] = []
    phrases: list[PhraseRow] = []
    ngrams: list[NgramRow] = []


def export_text(profile: Profile) -> Iterator[str]:
    """The profile as JSON, with a row a line."""
    choices = profile.refresh()
    tables = (profile.rows(table) for table in ("words", "phrases", "ngrams"))
    export = Export(
        EXPORT_VERSION,
        sorted(choices.blocked),
        sorted(choices.spellings.values()),
        dict(choices.shortcuts),
        *tables,
    )
    opening = "{\n"
    for name, value in msgspec.structs.asdict(export).items():
        if isinstance(value, list) and value:
            text = "[\n" + ",\n".join(f"  {msgspec.json.encode(row).decode()}" for row in value) + "\n]"
        else:
            text = msgspec.json.encode(value).decode()
        yield f'{opening}"{name}": {text}'
        opening = ",\n"
    yield "\n}\n"


def parse_export(text: str, name: str, fold: Callable[[str], str]) -> Export:
    """The export in `text`, normalised as learning would have it: an editor may have changed it since."""
    try:
        content = parse_shallow(msgspec.json.decode, text, name)
        version = content.get("rerank_profile") if isinstance(content, dict) else None
        if isinstance(version, int) and version > EXPORT_VERSION:
            raise RerankError(f"{name} was exported by a newer rerank. Upgrade rerank.")
        return _normalised(msgspec.convert(content, Export), fold)
    except msgspec.DecodeError as error:
        raise RerankError(f"{name} is a damaged export: {error}. Mend it, or export again.") from None


def _normalised(export: Export, fold: Callable[[str], str]) -> Export:
    """In NFC, without control characters, and without the rows that then have no text."""

    @functools.cache
    def key(text: str) -> str:
        return fold(storable(text)).strip()

    shortcuts = ((key(typed), storable(text, spared="\n\t")) for typed, text in export.shortcuts.items())
    words = (replace(row, key=key(row.key), spelling=storable(row.spelling).strip()) for row in export.words)
    phrases = (
        replace(row, key=f"{key(row.key)} ", text=storable(row.text).strip()) for row in export.phrases
    )
    ngrams = (replace(row, context=key(row.context), key=key(row.key)) for row in export.ngrams)
    return replace(
        export,
        blocked=list(filter(None, map(key, export.blocked))),
        allowed=[storable(word).strip() for word in export.allowed if key(word)],
        shortcuts=dict(filter(all, shortcuts)),
        words=[row for row in words if row.key and row.spelling],
        phrases=[row for row in phrases if row.key.strip() and row.text],
        ngrams=[row for row in ngrams if row.context and row.key],
    )
