"""WhatsApp's exported chats, from Android and iPhone in any locale: the messages that people typed."""

import re
from collections.abc import Iterator

from rerank.text.controls import storable
from rerank.text.formats.items import LINE_BREAK, Message, Span, without
from rerank.text.source import Source

_MARKS = "\u200e\u200f\ufeff"
_DATE = rf"\d{{1,4}}[{_MARKS}]?[./-] ?\d{{1,2}}[{_MARKS}]?(?:[./-] ?\d{{1,4}})?\.?"
_FILLER = r"[^\d\[\]:\-–]{0,18}"
"""What a locale puts round the time: a comma, `kl.`, `à`, `PM`, `p. m.`, `下午`."""
_MINUTES = r"\d{1,2}(?:[:.]| h )\d\d"
_SECONDS = rf"{_MINUTES}(?:[:.]\d\d)?"
_IPHONE = rf"\[[{_MARKS}]?(?:{_DATE}{_FILLER}{_SECONDS}{_FILLER}|{_FILLER}{_SECONDS}{_FILLER}{_DATE})\]\s"
_ANDROID = rf"{_DATE}{_FILLER}{_MINUTES}{_FILLER}\s[-–]\s"
_STAMP = re.compile(rf"[{_MARKS}\s]{{0,9}}(?:{_IPHONE}|{_ANDROID})")
_SENDER = re.compile(r"""([^:"“”„«»]{1,60}):(?:\s|$)""")
"""A notice can hold a colon too, but then inside a quoted title."""
_NOT_TYPED = re.compile(
    r"""<[^<>]*\w\w[^<>]*> | null | \S+\.\w{2,4}\ \([^()]+\) | .*\.(?:vcf|pdf|docx?)\ \([^()]+\)
    | (?:image|video|audio|sticker|gif|document|contact\ card)\ omitted | missed\ (?:group\ )?(?:voice|video)\ call
    | \w+:\ https://maps\.google\.\S+ | live\ location\ shared | (?-i:POLL:|OPTION:\ .*)
    | waiting\ for\ this\ message
    | this\ message\ was\ deleted | you\ deleted\ this\ message
    | diese\ nachricht\ wurde\ gelöscht | du\ hast\ diese\ nachricht\ gelöscht | verpasster\ (?:sprach|video)anruf
    | se\ eliminó\ este\ mensaje | este\ mensaje\ fue\ eliminado | eliminaste\ este\ mensaje
    | (?:video)?llamada\ perdida
    | ce\ message\ a\ été\ supprimé | vous\ avez\ supprimé\ ce\ message | appel\ (?:vocal|vidéo)\ manqué
    | (?:det\ här|detta)\ meddelandet?\ (?:har\ raderats|raderades|togs\ bort)
    | du\ (?:raderade|tog\ bort)\ (?:det\ här|detta)\ meddelandet? | missat\ (?:röst|video)samtal""",
    re.VERBOSE | re.IGNORECASE,
)
_ADDED = re.compile(
    r"\s?\u200e.*|\s<[^\W\d][^<> ]*+ [^<>]*+>$|@\u2068[^\u2069]{0,60}\u2069|@\d{7,}|\x1b\[[0-9;]*m"
)
"""An iPhone marks its own words with U+200E. Then the note on an edited message, mentions, and colour codes."""


def matches(source: Source) -> bool:
    """Whether lines open with a date and a time, and mostly a sender. A diary's dated lines have no sender."""
    stamps = [_STAMP.match(line) for line in source.sample]
    sent = sum(bool(stamp and _SENDER.match(stamp.string, stamp.end())) for stamp in stamps)
    if not stamps[0]:
        return any(stamps[:3]) and sent >= 3 and sent * 3 > len(stamps) * 2
    stamped = sum(map(bool, stamps))
    return sent * 2 >= stamped and (stamped > 1 or len(stamps) <= 3)


def read(source: Source) -> Iterator[Message]:
    spans: list[Span] = []
    sender = None
    for number, line in enumerate(source.lines(), 1):
        start = 0
        if stamp := _STAMP.match(line):
            if spans:
                yield Message(spans, sender)
            spans, sender = [], None
            if (sent := _SENDER.match(line, stamp.end())) and not line.startswith("\u200e", sent.end()):
                sender, start = " ".join(storable(sent[1]).strip(f"{_MARKS}~ \u202f").split()), sent.end()
        text = line[start:].rstrip()
        if "\u200e" in text and line.startswith("\u200e"):
            continue  # A document's name and size.
        is_notice = len(text) < 200 and _NOT_TYPED.fullmatch(storable(text).strip(f"{_MARKS}. "))
        if sender and not is_notice and (typed := without(_ADDED, text, number, start)):
            spans += [LINE_BREAK, *typed] if spans else typed
    if spans:
        yield Message(spans, sender)
