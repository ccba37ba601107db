"""Moving a person's words into a profile from their files, and out again."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from sqlite3 import Connection
from typing import Annotated

import msgspec

from rerank.contract.profile import LearnedWord
from rerank.errors import RerankError
from rerank.ngram.presage import Counts, is_sqlite, read_presage
from rerank.profile import changes
from rerank.profile.keys import CONTEXT_TOKENS
from rerank.profile.store import Profile
from rerank.profile.update import ProfileUpdate
from rerank.progress import show_progress
from rerank.text.reader import read_files
from rerank.text.unwrap import unwrap
from rerank.text.word_lists import read_entries

EXPORT_VERSION = 1

_MOST_USES = 10**9
_Count = Annotated[int, msgspec.Meta(ge=0, le=2**40)]
_Text = Annotated[str, msgspec.Meta(pattern=r"^[^\x00\n]+\Z")]
_EXPORT_KEY = re.compile(r'"rerank_profile"\s*:')
_AROUND_JSON = ("```", "//")


class Export(msgspec.Struct):
    """A whole profile but for its modes. The rows are those of the tables in schema.py."""

    rerank_profile: int
    blocked: list[_Text] = []
    allowed: list[_Text] = []
    shortcuts: dict[_Text, str] = {}
    words: list[tuple[_Text, _Text, _Count, _Count, _Count, _Count]] = []
    phrases: list[tuple[_Text, _Text, _Count, _Count]] = []
    ngrams: list[tuple[_Text, _Text, _Count, _Count]] = []


def export_text(profile: Profile) -> Iterator[str]:
    """The profile as JSON, with a row a line."""
    choices = profile.refresh()
    tables = (profile.rows(table) for table in ("words", "phrases", "ngrams"))
    export = Export(
        EXPORT_VERSION, sorted(choices.blocked), sorted(choices.allowed), dict(choices.shortcuts), *tables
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


def import_files(profile: Profile, paths: Sequence[str], word_lists: bool, encoding: str | None) -> int:
    """Add everything or nothing, and return how many distinct words there were."""
    if profile.refresh().private:
        raise RerankError("Private mode is on, so nothing is learned. Run: rerank profile mode --no-private")
    intake = _Intake(profile.new_update())
    language = intake.update.tokeniser.language
    for path in paths:
        if is_sqlite(path):
            intake.add_counts(read_presage(path, language))
            continue
        for lines in read_files(path, encoding, language.code):
            export, every_line = _as_export(show_progress(lines, f"Reading {Path(path).name}"))
            if export:
                intake.add_export(_parse_export(export, path))
            elif word_lists:
                for entry, count in read_entries(every_line, path):
                    intake.update.read(entry, listed=True, times=min(round(count or 0), _MOST_USES) or 1)
            else:
                for line in unwrap(every_line, intake.update.tokeniser):
                    intake.update.read(line)
    if not (intake.update.words or intake.choices):
        raise RerankError(
            f"There are no words to learn in {', '.join(paths)}. Give some text or a word list."
        )
    profile.write(intake.save)
    return len(intake.update.words)


@dataclass
class _Intake:
    update: ProfileUpdate
    choices: list[tuple[str, str, str | int]] = field(default_factory=list)

    def save(self, connection: Connection) -> None:
        changes.add(connection, self.update)
        for choice in self.choices:
            changes.put(connection, *choice)

    def add_counts(self, counts: Counts) -> None:
        """Add Presage's counts. It has no capitals and no times: the commonest words count as the newest."""
        update = self.update
        for (key,), count in reversed(counts[0].most_common()):
            if update.accepts(key):
                update.clock += 1
                update.add_word(LearnedWord(key, key, 0, count, update.clock, False))
        for table in counts[1 : CONTEXT_TOKENS + 1]:
            for ngram, count in table.items():
                if all(key in update.words for key in ngram):
                    update.add_ngram(" ".join(ngram[:-1]), ngram[-1], count, update.clock)

    def add_export(self, export: Export) -> None:
        update, start = self.update, self.update.clock + 1
        for key, spelling, votes, uses, last, listed in export.words:
            update.add_word(LearnedWord(key, spelling, votes, uses, start + last, bool(listed)))
            update.clock = max(update.clock, start + last)
        for key, text, count, last in export.phrases:
            update.add_phrase(key, text, count, start + last)
        for context, key, count, last in export.ngrams:
            update.add_ngram(context, key, count, start + last)
        self.choices += [("rules", key, True) for key in export.allowed]
        self.choices += [("rules", key, False) for key in export.blocked]
        self.choices += [("shortcuts", *shortcut) for shortcut in export.shortcuts.items()]


def _as_export(lines: Iterator[str]) -> tuple[str | None, Iterator[str]]:
    """The JSON, if this is an export, and the lines again. It may be sorted by key, or pasted from a chat."""

    def bare(some: list[str]) -> str:
        return "\n".join("" if line.startswith(_AROUND_JSON) else line for line in some)

    read = list(itertools.islice(lines, 5))
    if bare(read).lstrip().startswith("{"):
        read += lines
        if _EXPORT_KEY.search(text := bare(read)):
            return text, iter(read)
    return None, itertools.chain(read, lines)


def _parse_export(text: str, path: str) -> Export:
    try:
        content = msgspec.json.decode(text)
        if isinstance(version := content.get("rerank_profile"), int) and version > EXPORT_VERSION:
            raise RerankError(f"{path} was exported by a newer rerank. Upgrade rerank.")
        return msgspec.convert(content, Export)
    except msgspec.DecodeError as error:
        raise RerankError(f"{path} is a damaged export: {error}. Mend it, or export again.") from None
