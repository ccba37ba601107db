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

    __slots__ = ("ids", "keys", "proposals", "words")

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

    def __len__(self) -> int:
        return len(self.words)

    @classmethod
    def from_ids(cls, ids: Sequence[int], vocabulary: Vocabulary) -> "Candidates":
        spellings, keys = vocabulary.spellings, vocabulary.keys
        return cls(tuple([spellings[at] for at in ids]), tuple([keys[at] for at in ids]), tuple(ids))

    def extended(self, more: "Iterable[str | Proposal] | Candidates", vocabulary: Vocabulary) -> "Candidates":
        """These and the new ones among `more`.

        A word proposed twice stays as it was first proposed, except that a `Proposal` with no kind changes its
        capitals, and a `shortcut` its kind and span too.
        """
        if isinstance(more, Candidates):
            if not self.words:
                return more
            more = [more.proposals.get(key, word) for key, word in zip(more.keys, more.words, strict=True)]
        known = set(self.keys)
        words = self.words
        added: dict[str, str] = {}
        proposals = dict(self.proposals)
        for item in more:
            word = item if isinstance(item, str) else item.word
            key = vocabulary.language.fold(word)
            if key and key not in known and key not in added:
                added[key] = word
                if not isinstance(item, str):
                    proposals[key] = item
            elif key in known and not isinstance(item, str) and item.kind in (None, "shortcut"):
                words = tuple(
                    [word if other == key else old for other, old in zip(self.keys, words, strict=True)]
                )
                if item.kind:
                    proposals[key] = item
        ids = (*self.ids, *map(vocabulary.id_of, added))
        return Candidates((*words, *added.values()), (*self.keys, *added), ids, proposals)
