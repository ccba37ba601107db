"""Learning a text, and taking it back. Each runs inside one transaction."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from sqlite3 import Connection

from rerank.contract.profile import Choices
from rerank.profile import changes
from rerank.profile.codes import USES_IN_WAITING, CodeTally, Query, counted_uses
from rerank.profile.sentences import sentences
from rerank.profile.update import ProfileUpdate
from rerank.text.tokens import Tokeniser
from rerank.text.vocabulary import Vocabulary

_WORDS_AT_ONCE = 20_000
"""A long text is saved in parts of this size, which bounds the memory that it takes."""


@dataclass(frozen=True)
class Learner:
    tokeniser: Tokeniser
    vocabulary: Vocabulary
    choices: Choices

    def new_update(self, query: Query) -> ProfileUpdate:
        """An empty update, which takes what the profile's modes and its counts of codes let in."""
        accepts = self._known_words(query) if self.choices.known_words else bool
        return self._update(accepts, self._tally(query, Counter()))

    def learn(self, connection: Connection, text: str) -> None:
        if changes.is_private(connection):
            return
        update = self.new_update(_query_of(connection))
        for runs in sentences(text, self.tokeniser):
            update.read_sentence(runs)
            if update.clock >= _WORDS_AT_ONCE:
                changes.add(connection, update)
                update.clear()
        changes.add(connection, update)

    def unlearn(self, connection: Connection, text: str) -> bool:
        """Subtract the fullest reading of the text whose counts are all there."""
        return any(changes.subtract(connection, each) for each in self._readings(text, _query_of(connection)))

    def _readings(self, text: str, query: Query) -> Iterator[ProfileUpdate]:
        """What `learn` may have stored, in either mode: all, as under schema 1; the codes let in; or no codes."""
        for accepts in (bool, self._known_words(query)):
            without_codes = self._update(accepts, waiting := CodeTally(lambda *_: -len(text)))
            without_codes.read(text)
            for codes in (None, self._tally(query, waiting.uses)):
                update = self._update(accepts, codes)
                update.read(text)
                if update.clock > without_codes.clock:
                    yield update
            yield without_codes

    def _update(self, accepts: Callable[[str], bool], codes: CodeTally | None) -> ProfileUpdate:
        return ProfileUpdate(self.tokeniser, self.vocabulary, accepts, codes)

    def _known_words(self, query: Query) -> Callable[[str], bool]:
        return lambda key: bool(self.vocabulary.id_of(key)) or self._is_vouched_for(query, key)

    def _is_vouched_for(self, query: Query, key: str) -> bool:
        return key in self.choices.allowed or bool(
            query("SELECT 1 FROM words WHERE key = ? AND listed", [key])
        )

    def _tally(self, query: Query, taken_back: Counter[str]) -> CodeTally:
        def earlier(key: str, words: Sequence[str]) -> int:
            if all(self._is_vouched_for(query, word) for word in words):
                return USES_IN_WAITING
            return counted_uses(query, key) - taken_back[key]

        return CodeTally(earlier)


def _query_of(connection: Connection) -> Query:
    return lambda query, values: connection.execute(query, values).fetchall()
