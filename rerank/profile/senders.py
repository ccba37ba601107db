"""Choosing the person's own messages from chats and mail."""

from collections import Counter
from collections.abc import Iterable

from rerank.errors import RerankError
from rerank.text.controls import storable

_MOST_LISTED = 12


class WhoseMessagesError(RerankError):
    """The person has to say which sender they are. `senders` counts each one's messages, most first."""

    senders: dict[str, int]


class Senders:
    """Counts who sent what, over all the files of an import. A name matches whole, in any case."""

    def __init__(self, me: Iterable[str]) -> None:
        self._me = {_key(name): name for name in me if name.strip()}
        self._matched = False
        self._messages: Counter[str] = Counter()
        self._people: set[str] = set()

    def is_me(self, sender: str | None) -> bool:
        """Whether to learn a message. If nobody was named, that holds until a second sender is seen."""
        if sender is None:
            return True
        name, _, address = sender.removesuffix(">").partition(" <")
        self._messages[sender] += 1
        self._people.add(_key(address or name))
        if not self._me:
            return len(self._people) == 1
        matches = any(_key(each) in self._me for each in (sender, name, address))
        self._matched |= matches
        return matches

    def settle(self, files: str) -> None:
        """Raise `WhoseMessagesError`, unless it is clear whose messages were taken."""
        if self._matched or len(self._people) <= (0 if self._me else 1):
            return
        listed = [f"{sender} ({count:,})" for sender, count in self._messages.most_common(_MOST_LISTED)]
        if more := len(self._messages) - len(listed):
            listed.append(f"and {more:,} more")
        whom = f"no message from {' or '.join(self._me.values())}, only from" if self._me else "messages from"
        error = WhoseMessagesError(
            f"Found {whom} {', '.join(listed)} in {files}. Say whose to learn with --me and the whole name."
        )
        error.senders = dict(self._messages.most_common())
        raise error


def _key(name: str) -> str:
    return " ".join(storable(name).casefold().split())
