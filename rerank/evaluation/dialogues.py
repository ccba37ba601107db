"""Lines that know the turns before them."""

from collections.abc import Iterable, Iterator

from rerank.text.tokens import WORD

_MOST_TURNS = 20


class Turn(str):
    """A line of a dialogue. The typist passes its `conversation` to each call."""

    conversation: tuple[str, ...] = ()


def turn(line: str, conversation: Iterable[str]) -> Turn:
    made = Turn(line)
    made.conversation = tuple(conversation)
    return made


def turns_in(lines: Iterable[str]) -> Iterator[Turn]:
    """The lines that have words, each with the latest ones before it. A blank line ends a dialogue."""
    earlier: list[str] = []
    for line in lines:
        if WORD.search(line):
            yield turn(line, earlier)
        earlier = [*earlier, line][-_MOST_TURNS:] if line.strip() else []
