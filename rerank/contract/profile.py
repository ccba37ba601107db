"""A person's profile, as plugins read it."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple, Protocol

from rerank.text.tokens import Token


class Choices(NamedTuple):
    """What a person has decided. Any change to the profile makes a new one, so `is` can guard a cache."""

    blocked: frozenset[str] = frozenset()
    allowed: frozenset[str] = frozenset()
    shortcuts: Mapping[str, str] = MappingProxyType({})
    private: bool = False
    known_words: bool = False
    epoch: tuple[int, int] = (0, 0)
    """While this stays the same, words have only been added or used again."""
    spellings: Mapping[str, str] = MappingProxyType({})
    """How each allowed word was written."""


class LearnedWord(NamedTuple):
    """A learned word, number or emoji."""

    key: str
    spelling: str
    votes: int
    """How sure the spelling is. 0 if it was seen only where a capital tells nothing."""
    uses: int
    last: int
    """When it was last used, on a clock that ticks once a learned word."""
    listed: bool
    """Whether it came from a word list, and so is no typo of the finger."""


class Forgotten(NamedTuple):
    """What `forget` removed, as it was written."""

    words: list[str]
    phrases: list[str]


class ProfileView(Protocol):
    """What was learned in the model's language, with the names and numbers of every language."""

    choices: Choices
    """As they stood at the start of this call to the predictor."""

    def words(self, since: int = 0) -> list[LearnedWord]:
        """The words last used after a time on the profile's clock: by default all, in order of key."""

    def word(self, key: str) -> LearnedWord | None:
        """One word, if it has been learned. Each call reads the file."""

    def contexts(self, tokens: Sequence[Token]) -> list[str]:
        """The contexts that a sentence's tokens so far end in, shortest first."""

    def followers(self, context: str, limit: int) -> list[tuple[str, int]]:
        """The commonest words after one of those contexts, with their counts."""

    def names_after(self, context: str, limit: int) -> list[tuple[str, int]]:
        """The words that mostly had a name's capital after that context, with how often."""

    def newest_phrases(self, limit: int) -> list[tuple[str, str, int, int]]:
        """The latest phrases that have been used only once, in the form that `phrases` gives."""

    def phrases(self, tokens: Sequence[Token], limit: int) -> list[tuple[str, str, int, int]]:
        """Phrases that begin with these tokens: all, or if there are over `limit`, the most repeated.

        With no tokens there is too little to go on, so then only repeated phrases count.
        Each is the folded tokens still to come, the whole text, a count and the time of its last use.
        """
