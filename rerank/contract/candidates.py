"""The words under consideration at one keystroke."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from rerank.text.vocabulary import Vocabulary


class Proposal(NamedTuple):
    """A generator's word or phrase, where it is not simply a way to finish the word being typed."""

    word: str
    kind: str | None = None
    """Becomes the suggestion's `kind`."""
    replaces: int | None = None
    """How many characters before the cursor it replaces, if not just the word being typed."""


class Candidates:
    """Columns of equal length: the usual spellings, the folded keys, and the vocabulary ids (0 if unknown)."""

    __slots__ = ("from_vocabulary", "ids", "keys", "proposals", "words")

    def __init__(
        self,
        words: tuple[str, ...] = (),
        keys: tuple[str, ...] = (),
        ids: tuple[int, ...] = (),
        proposals: Mapping[str, Proposal] = MappingProxyType({}),
    ) -> None:
        self.words = words
        self.keys = keys
        self.ids = ids
        self.proposals = proposals
        self.from_vocabulary = False

    def __len__(self) -> int:
        return len(self.words)

    @classmethod
    def from_ids(cls, ids: Sequence[int], vocabulary: Vocabulary) -> "Candidates":
        """The vocabulary's words, in the quickest form that a generator can return."""
        if min(ids, default=0) < 0:
            raise IndexError("no word has a negative id")
        spellings, keys = vocabulary.spellings, vocabulary.keys
        made = cls(tuple([spellings[at] for at in ids]), tuple([keys[at] for at in ids]), tuple(ids))
        made.from_vocabulary = True
        return made

    def extended(self, more: "Iterable[str | Proposal] | Candidates", vocabulary: Vocabulary) -> "Candidates":
        """The union of these and `more`, in that order.

        A word proposed twice stays as it was first proposed, except that a `Proposal` with no kind (which
        respells it) or a `shortcut` takes its place.
        """
        if not more:
            return self
        if not isinstance(more, Candidates):
            more = Candidates._of(more, vocabulary)
        if not self.words:
            return more
        words, keys, ids = list(self.words), list(self.keys), list(self.ids)
        known, proposals = set(keys), dict(self.proposals)
        for word, key, word_id in zip(more.words, more.keys, more.ids, strict=True):
            proposal = more.proposals.get(key)
            if key not in known:
                known.add(key)
                words.append(word)
                keys.append(key)
                ids.append(word_id)
            elif proposal and proposal.kind in (None, "shortcut"):
                words[keys.index(key)] = word
            else:
                continue
            if proposal:
                proposals[key] = proposal
        return Candidates(tuple(words), tuple(keys), tuple(ids), proposals)

    @classmethod
    def _of(cls, items: Iterable[str | Proposal], vocabulary: Vocabulary) -> "Candidates":
        words: dict[str, str] = {}
        proposals = {}
        for item in items:
            word = item if isinstance(item, str) else item.word
            key = vocabulary.language.fold(word)
            if key and key not in words:
                words[key] = word
                if not isinstance(item, str):
                    proposals[key] = item
        return cls(tuple(words.values()), tuple(words), tuple(map(vocabulary.id_of, words)), proposals)
