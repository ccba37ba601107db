"""The words under consideration at one keystroke."""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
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
        pick = itemgetter(*ids) if len(ids) > 1 else lambda column: tuple([column[at] for at in ids])
        made = cls(pick(vocabulary.spellings), pick(vocabulary.keys), tuple(ids))
        made.from_vocabulary = True
        return made

    def extended(self, more: "Iterable[str | Proposal] | Candidates", vocabulary: Vocabulary) -> "Candidates":
        """The union of these and `more`, in that order.

        A word proposed twice stays as it was first proposed, except that a `Proposal` with no kind (which
        respells it) or a `shortcut` takes its place.
        """
        if isinstance(more, Candidates):
            if not self.words:
                return more
            more = more.words
        added: dict[str, str] = {}
        words, proposals, seen = self.words, dict(self.proposals), {""}
        for item in more:
            word, proposal = (item, None) if isinstance(item, str) else (item.word, item)
            if (key := vocabulary.language.fold(word)) in seen:
                continue
            seen.add(key)
            if key not in self.keys:
                added[key] = word
            elif proposal and proposal.kind in (None, "shortcut"):
                at = self.keys.index(key)
                words = (*words[:at], word, *words[at + 1 :])
            else:
                continue
            if proposal:
                proposals[key] = proposal
        if not added and words is self.words:
            return self
        ids = (*self.ids, *map(vocabulary.id_of, added))
        return Candidates((*words, *added.values()), (*self.keys, *added), ids, proposals)
