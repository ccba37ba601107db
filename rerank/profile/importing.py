"""Learning from a person's own files, and saying what was taken from each."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from sqlite3 import Connection

from rerank.contract.profile import LearnedWord
from rerank.errors import RerankError
from rerank.ngram.presage import Counts, is_sqlite, read_presage
from rerank.profile import changes
from rerank.profile.export import Export, parse_export
from rerank.profile.keys import CONTEXT_TOKENS
from rerank.profile.senders import Senders
from rerank.profile.store import LONGEST_ENTRY, Profile
from rerank.profile.summary import FileSummary, ImportSummary
from rerank.profile.update import ProfileUpdate
from rerank.progress import show_progress
from rerank.text.controls import storable
from rerank.text.documents import Document, open_document
from rerank.text.formats.items import Entry
from rerank.text.formats.json_files import json_text
from rerank.text.formats.table import EXPORT, PLAIN
from rerank.text.reader import files_at, left_out_if_unread
from rerank.text.source import File, Upload, name_of

_MOST_USES = 10**9


def import_files(
    profile: Profile,
    files: Sequence[File],
    word_lists: bool = False,
    encoding: str | None = None,
    me: str | Sequence[str] = (),
) -> ImportSummary:
    """Add everything or nothing. A file is a path, or an `Upload` of a name and bytes.

    `word_lists` says that plain texts are lists. Of chats and mail, the messages that `me` sent are taken:
    `WhoseMessagesError` lists the senders if that is needed and names none of them.
    """
    if profile.refresh().private:
        raise RerankError("Private mode is on, so nothing is learned. Run: rerank profile mode --no-private")
    intake = _Intake(profile.new_update(), Senders([me] if isinstance(me, str) else me))
    language = intake.update.tokeniser.language
    taken = []
    for named in files:
        if not isinstance(named, Upload) and is_sqlite(named):
            intake.add_counts(counts := read_presage(named, language))
            taken.append(FileSummary(name_of(named), "Presage database", words=len(counts[0])))
            continue
        for file in files_at(named):
            with (
                left_out_if_unread(file, named),
                open_document(file, encoding, language.code, listed=word_lists) as document,
            ):
                taken.append(intake.add_document(document, word_lists))
    names = ", ".join(map(name_of, files))
    intake.senders.settle(names)
    if not (intake.update.words or intake.choices):
        raise RerankError(f"There are no words to learn in {names}. Give some text or a word list.")
    profile.write(intake.save)
    return ImportSummary(taken, len(intake.update.words))


@dataclass
class _Intake:
    update: ProfileUpdate
    senders: Senders
    choices: list[tuple[str, str, str | int]] = field(default_factory=list)

    def add_document(self, document: Document, listed: bool) -> FileSummary:
        update, name = self.update, document.source.name
        if document.format is EXPORT:
            self.add_export(
                export := parse_export(json_text(document.source), name, update.tokeniser.language.fold)
            )
            return FileSummary(
                name, "rerank export", len(export.phrases), len(export.words), len(export.shortcuts)
            )
        taken, start, label = FileSummary(name, document.format.name), update.clock, f"Reading {name}"
        if document.format is PLAIN:
            for line in show_progress(document.lines(update.tokeniser), label):
                update.read(line)
                taken.messages += 1
        else:
            as_list = listed and not (document.format.is_list or document.format.has_senders)
            for item in show_progress(document.entries() if as_list else document.items(), label):
                if isinstance(item, Entry):
                    self.add_entry(item, taken)
                elif self.senders.is_me(item.sender):
                    lines = list(document.lines_of(item, update.tokeniser))
                    update.read("\n".join(lines))
                    taken.messages += 1 if document.format.has_senders else len(lines)
                else:
                    taken.left_out += 1
        taken.words = update.clock - start
        return taken

    def add_entry(self, entry: Entry, taken: FileSummary) -> None:
        """Add a listed word or a shortcut. An expansion is listed too if it is a single word."""
        text = storable(entry.text, spared="\n\t")
        if entry.shortcut:
            key = self.update.tokeniser.language.fold(storable(entry.shortcut).strip())
            if len(key.split()) != 1 or not text or max(len(key), len(text)) > LONGEST_ENTRY:
                raise RerankError(
                    f"{taken.name}, line {entry.line}: a shortcut must be one word, for up to "
                    f"{LONGEST_ENTRY:,} characters. Mend that line."
                )
            self.choices.append(("shortcuts", key, text))
            taken.shortcuts += 1
        if not entry.shortcut or text.isalpha():
            self.update.read(text, listed=True, times=min(round(entry.count or 0), _MOST_USES) or 1)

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
