"""A sentence as CoNLL-U describes it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

UNSET = "_"


class Word(NamedTuple):
    """The columns after ID. `head` counts words from 1; it is 0 for the root and None if not given."""

    form: str
    lemma: str = UNSET
    upos: str = UNSET
    xpos: str = UNSET
    feats: str = UNSET
    head: int | None = None
    deprel: str = UNSET
    deps: str = UNSET
    misc: str = UNSET


class MultiwordToken(NamedTuple):
    """One written token, such as `don't`, that stands for the words `first` to `last`."""

    first: int
    last: int
    form: str
    feats: str = UNSET
    misc: str = UNSET


class EmptyNode(NamedTuple):
    """An elided word of the enhanced graph: its whole line, which follows the word numbered `after`."""

    after: int
    line: str


class Sentence(NamedTuple):
    """Words, with all else that is needed to write them back. Comments keep their `#`."""

    words: tuple[Word, ...]
    comments: tuple[str, ...] = ()
    multiword_tokens: tuple[MultiwordToken, ...] = ()
    empty_nodes: tuple[EmptyNode, ...] = ()

    @classmethod
    def from_forms(cls, forms: Iterable[str]) -> "Sentence":
        return cls(tuple(map(Word, forms)))

    def tokens(self) -> Iterator[tuple[str, tuple[Word, ...]]]:
        """Each token as it was written, with its words."""
        spans = {token.first: token for token in self.multiword_tokens}
        number = 1
        while number <= len(self.words):
            token = spans.get(number) or MultiwordToken(number, number, self.words[number - 1].form)
            yield token.form, self.words[number - 1 : token.last]
            number = token.last + 1

    def to_conllu(self) -> str:
        """The sentence's lines, with the blank line that ends it."""
        # Sorted by word number; a range comes before its first word, and an empty node after its word.
        lines = [
            ((first, 0), f"{first}-{last}\t{form}\t_\t_\t_\t{feats}\t_\t_\t_\t{misc}")
            for first, last, form, feats, misc in self.multiword_tokens
        ]
        for number, word in enumerate(self.words, 1):
            columns = (UNSET if column is None else str(column) for column in (number, *word))
            lines.append(((number, 1), "\t".join(columns)))
        lines += [((after, 2), line) for after, line in self.empty_nodes]
        lines.sort(key=lambda line: line[0])
        return "\n".join([*self.comments, *(text for _, text in lines), "\n"])


def find_tree_fault(words: tuple[Word, ...]) -> tuple[int, str] | None:
    """The number of a word whose head cannot be, and why. Unset heads and several roots pass."""
    for number, word in enumerate(words, 1):
        if word.head is not None and not 0 <= word.head <= len(words):
            return number, f"HEAD is {word.head}, but the sentence ends at word {len(words)}"
    reached_from = [0] * (len(words) + 1)
    for start in range(1, len(words) + 1):
        number = start
        while number and not reached_from[number]:
            reached_from[number] = start
            number = words[number - 1].head or 0
        if reached_from[number] == start:
            return number, f"the heads of word {number} lead back to it"
    return None
