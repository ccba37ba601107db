"""Learning from a person's own files, and saying what was taken from each."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from sqlite3 import Connection

from rerank.contract.profile import LearnedWord
from rerank.errors import RerankError
from rerank.ngram.presage import Counts, is_sqlite, read_presage
from rerank.profile import changes
from rerank.profile.codes import USES_IN_WAITING
from rerank.profile.export import Export, parse_export
from rerank.profile.keys import CONTEXT_TOKENS
from rerank.profile.secrets import SecretFinder
from rerank.profile.senders import Senders
from rerank.profile.sentences import units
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
_PRIVATE = "Private mode is on, so nothing is learned. Run: rerank profile mode --no-private"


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
        raise RerankError(_PRIVATE)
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
    return ImportSummary(taken, len({key for key, _ in intake.update.words}))


@dataclass
class _Intake:
    update: ProfileUpdate
    senders: Senders
    choices: list[tuple[str, tuple[str | int, ...]]] = field(default_factory=list)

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
            self.choices.append(("shortcuts", (key, text)))
            taken.shortcuts += 1
        if not entry.shortcut or text.isalpha():
            self.update.read(text, listed=True, times=min(round(entry.count or 0), _MOST_USES) or 1)

    def save(self, connection: Connection) -> None:
        if changes.is_private(connection):
            raise RerankError(_PRIVATE)
        changes.add(connection, self.update)
        for table, row in self.choices:
            changes.put(connection, table, *row)

    def add_counts(self, counts: Counts) -> None:
        """Add Presage's counts. It has no capitals and no times: the commonest words count as the newest."""
        update, language = self.update, self.update.tokeniser.language.code
        ngrams = {ngram: count for table in counts[1 : CONTEXT_TOKENS + 1] for ngram, count in table.items()}
        secrets, telling = self._secrets_in(" ".join(ngram) for ngram in ngrams)
        for (key,), count in reversed(counts[0].most_common()):
            waits = count <= USES_IN_WAITING and SecretFinder(bool).find([key]).codes
            if update.accepts(key) and key not in secrets and not waits:
                update.clock += 1
                update.add_word(LearnedWord(key, key, 0, count, update.clock, False), language)
        for ngram, count in ngrams.items():
            if all((key, language) in update.words for key in ngram) and " ".join(ngram) not in telling:
                update.add_ngram((" ".join(ngram[:-1]), ngram[-1], language), count, update.clock)

    def add_export(self, export: Export) -> None:
        """Add all of an export, but for the secrets that version 1 stored and its phrases show."""
        update, start = self.update, self.update.clock + 1
        secrets, telling = self._secrets_in(row.text for row in export.phrases if export.rerank_profile < 2)
        for word in export.words:
            if word.key not in secrets:
                counted = word.votes, word.uses, start + word.last, bool(word.listed)
                update.add_word(LearnedWord(word.key, word.spelling, *counted), word.language)
                update.clock = max(update.clock, start + word.last)
        for phrase in export.phrases:
            if phrase.text not in telling:
                update.add_phrase(
                    (phrase.key, phrase.language), phrase.text, phrase.count, start + phrase.last
                )
        for row in export.ngrams:
            if secrets.isdisjoint([*row.context.split(), row.key]):
                update.add_ngram((row.context, row.key, row.language), row.count, start + row.last, row.named)
        self.choices += [
            ("rules", (update.tokeniser.language.fold(word), True, word)) for word in export.allowed
        ]
        self.choices += [("rules", (key, False, "")) for key in export.blocked]
        self.choices += [("shortcuts", shortcut) for shortcut in export.shortcuts.items()]

    def _secrets_in(self, texts: Iterable[str]) -> tuple[set[str], set[str]]:
        """The keys of the announced secrets that are no words of the model, and the texts that hold any secret."""
        tokeniser, is_known = self.update.tokeniser, self.update.vocabulary.id_of
        keys, telling = set(), set()
        for text in texts:
            runs = text.split()
            for at in SecretFinder(is_known).find(runs).secrets:
                telling.add(text)
                keys.update([tokeniser.language.fold(unit.text) for unit in units(runs[at], tokeniser)])
        return {key for key in keys if key[0].isalnum() and not is_known(key)}, telling
