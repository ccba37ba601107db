"""A lexicon as a directed acyclic word graph (DAWG), in which each word has a cost and a small note."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rerank import Array
from rerank_plugins.spelling.search.alphabet import UNIT, Alphabet
from rerank_plugins.spelling.search.walk import BOUNDARY

_STEP = 127
_LAST = 128
_TARGET_SHIFT = 8


class Path(NamedTuple):
    """A walk from the root."""

    units: int
    """The least cost of any word ahead."""
    letters: bytes
    node: int
    """Its first edge; or after a boundary, the word's note."""


class Dawg(NamedTuple):
    """A weighted DAWG. A node is a run of edges in order of letter, and edge 0, a boundary, leads to the root.

    A link packs the first edge of the next node, a bit for the last edge of its own, and a step of cost. Steps
    sum to the least cost of any word ahead, so a search can give up early. A boundary ends a word, and has the
    word's note in place of a next node.
    """

    letters: Array
    links: Array

    @classmethod
    def of(cls, words: Sequence[str], costs: Array, alphabet: Alphabet, notes: Array | None = None) -> "Dawg":
        """A trie of sorted words, one level at a time. Those with a letter outside the alphabet are left out."""
        codes = alphabet.encode_all(words)
        ends = np.flatnonzero(codes == BOUNDARY)
        spelt = np.ones(len(words), bool)
        spelt[np.searchsorted(ends, np.flatnonzero(codes == alphabet.other))] = False
        word = np.flatnonzero(spelt)
        if not len(word):
            return cls(np.array([BOUNDARY, BOUNDARY], np.uint8), _EMPTY)
        notes = np.zeros(len(words), int) if notes is None else notes
        units = np.clip(np.rint(costs * UNIT), 0, _STEP).astype(np.int64)
        place = np.concatenate([[0], ends[:-1] + 1])[word]
        opens_node = np.arange(len(word)) == 0
        paid = np.full(len(word), units[word].min())
        letters, links = [np.array([BOUNDARY], np.uint8)], [_LAST | paid[:1]]
        edges = 1
        while len(word):
            letter = codes[place]
            opens_edge = opens_node | np.concatenate([[True], letter[1:] != letter[:-1]])
            first = np.flatnonzero(opens_edge)
            least = np.minimum.reduceat(units[word], first)
            leads_on = letters[-1] != BOUNDARY if edges > 1 else [True]
            links[-1][leads_on] |= (edges + np.flatnonzero(opens_node[first])) << _TARGET_SHIFT
            note = np.where(letter[first] == BOUNDARY, notes[word[first]], 0)
            is_last = np.append(opens_node[first[1:]], True)
            letters.append(letter[first])
            links.append(note << _TARGET_SHIFT | is_last * _LAST | (least - paid[first]))
            edges += len(first)
            going = letter != BOUNDARY
            paid = least[np.cumsum(opens_edge) - 1][going]
            word, place, opens_node = word[going], place[going] + 1, opens_edge[going]
        return cls(np.concatenate(letters), np.concatenate(links).astype(np.uint32))

    def minimised(self) -> "Dawg":
        """A trie with its equal nodes merged, so that words share their endings too."""
        letters, links = self.letters.tobytes(), self.links.tolist()
        starts = (np.flatnonzero(self.links & _LAST) + 1).tolist()
        new_letters, new_links = bytearray([BOUNDARY]), [links[0] & 255]
        moved: dict[int, int] = {}
        known: dict[tuple[bytes, tuple[int, ...]], int] = {}
        for start, end in zip(reversed(starts[:-1]), reversed(starts[1:]), strict=True):
            own = tuple(
                link if letter == BOUNDARY else moved.pop(link >> _TARGET_SHIFT) << _TARGET_SHIFT | link & 255
                for letter, link in zip(letters[start:end], links[start:end], strict=True)
            )
            moved[start] = known.setdefault((letters[start:end], own), len(new_links))
            if moved[start] == len(new_links):
                new_letters += letters[start:end]
                new_links += own
        new_links[0] |= moved[1] << _TARGET_SHIFT
        return Dawg(np.array(new_letters, np.uint8), np.array(new_links, np.uint32))

    def is_sound(self) -> bool:
        """Whether every walk stays inside the arrays and ends: all edges lead forwards, or all backwards."""
        targets, ends = self.links >> _TARGET_SHIFT, (self.links & _LAST) > 0
        if len(targets) < 2 or not (ends[0] and ends[-1] and targets[0]) or targets.max() >= len(targets):
            return False
        node: Array = np.cumsum(ends) - ends
        leads_on = self.letters != BOUNDARY
        own, reached = node[leads_on], node[targets[leads_on]]
        return bool(not leads_on[0] and reached.all() and ((reached > own).all() or (reached < own).all()))

    def root(self) -> Path:
        return Path(int(self.links[0]) & _STEP, b"", int(self.links[0]) >> _TARGET_SHIFT)

    def steps(self, path: Path) -> Iterator[Path]:
        """The path made longer by each edge of its node."""
        letters, links = self.letters.data, self.links.data
        for edge in itertools.count(path.node):
            link = links[edge]
            yield Path(
                path.units + (link & _STEP), path.letters + letters[edge : edge + 1], link >> _TARGET_SHIFT
            )
            if link & _LAST:
                return

    def entries(self) -> Iterator[tuple[bytes, float]]:
        """Each word's letters and cost."""
        paths = [self.root()]
        while paths:
            for step in self.steps(paths.pop()):
                if step.letters[-1] != BOUNDARY:
                    paths.append(step)
                elif len(step.letters) > 1:
                    yield step.letters[:-1], step.units / UNIT


_EMPTY = np.array([1 << _TARGET_SHIFT | _LAST, _LAST | _STEP], np.uint32)
"""Only the word of no letters, which nobody is offered."""
