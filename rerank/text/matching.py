"""Finding the words that typed letters and keypad digits could begin."""

import functools
from bisect import bisect_left, bisect_right

from rerank.text.language import bare_letter
from rerank.text.layout import Layout
from rerank.text.tokens import LONGEST_WORD
from rerank.text.vocabulary import Vocabulary

IdRanges = tuple[tuple[int, int], ...]
_Branch = tuple[str, int, int]
"""A beginning that some words have, and the range of their ids."""

_AFTER_EVERY_LETTER = "\U0010ffff"
_CACHED = 1 << 12


class Matcher:
    """Walks the sorted vocabulary as if it were a trie. An apostrophe may be left out, and ß spelt out."""

    def __init__(self, vocabulary: Vocabulary, layout: Layout) -> None:
        self._vocabulary = vocabulary
        self._layout = layout
        self._letters_for: dict[str, str] = {}
        for accented in vocabulary.language.optional_accents:
            bare = bare_letter(accented)
            self._letters_for[bare] = self._letters_for.get(bare, bare) + accented
        self._spelt_out = vocabulary.language.spelt_out
        self._branches = functools.lru_cache(_CACHED)(self._find_branches)
        self._children = functools.lru_cache(_CACHED)(self._find_children)
        self.ranges = functools.lru_cache(_CACHED)(self._find_ranges)

    def continuations(self, prefix: str) -> list[tuple[str, int, int]]:
        """The words that begin with a folded prefix, in id ranges by their next letter: "" where they end."""
        found = []
        for branch in self._branches(prefix, "") if len(prefix) <= LONGEST_WORD else ():
            beginning, start, end = branch
            found.append(("", start, bisect_right(self._vocabulary.keys, beginning, start, end)))
            for letter, (longer, first, last) in self._children(branch):
                if len(longer) == len(beginning) + 1:
                    found.append((letter, first, last))
        return found

    def _find_ranges(self, prefix: str, digits: str, completions: bool) -> IdRanges:
        """Ids of the words that begin with a folded prefix and then the digits; or that are just that."""
        if len(prefix) + len(digits) > LONGEST_WORD:
            return ()
        branches = self._branches(prefix, digits)
        if completions:
            if self._spelt_out and prefix and not digits:
                branches = _outermost(branches + self._spelling_out(prefix[:-1], prefix[-1]))
            return tuple([(start, end) for _, start, end in branches])
        keys = self._vocabulary.keys
        return tuple(
            [(start, bisect_right(keys, beginning, start, end)) for beginning, start, end in branches]
        )

    def _find_branches(self, prefix: str, digits: str) -> list[_Branch]:
        if digits:
            key_for = self._layout.key_for
            return [
                child
                for branch in self._branches(prefix, digits[:-1])
                for letter, child in self._children(branch)
                if key_for(letter) == digits[-1]
            ]
        if prefix:
            letters = self._letters_for.get(prefix[-1], prefix[-1])
            branches = self._after(prefix[:-1], letters)
            if prefix[-2:] in self._spelt_out.values():
                return _outermost(branches + self._spelling_out(prefix[:-2], prefix[-2:]))
            return branches
        return [("", self._vocabulary.first_word, len(self._vocabulary))]

    def _after(self, prefix: str, letters: str) -> list[_Branch]:
        """The branches that go on from a prefix with one of the letters."""
        return [
            child
            for branch in self._branches(prefix, "")
            for letter, child in self._children(branch)
            if letter in letters
        ]

    def _spelling_out(self, prefix: str, begun: str) -> list[_Branch]:
        """Those that go on with a letter that is spelt out so, or whose spelling begins so."""
        letters = "".join(
            letter for letter, spelling in self._spelt_out.items() if spelling.startswith(begun)
        )
        return self._after(prefix, letters) if letters else []

    def _find_children(self, branch: _Branch) -> list[tuple[str, _Branch]]:
        """Each letter that can come next, at once or after an apostrophe, with the branch that it leads to."""
        keys = self._vocabulary.keys
        beginning, start, end = branch
        start = bisect_right(keys, beginning, start, end)
        children = []
        while start < end:
            longer = keys[start][: len(beginning) + 1]
            child = (longer, start, bisect_left(keys, longer + _AFTER_EVERY_LETTER, start, end))
            children.append((longer[-1], child))
            if longer[-1] == "'":
                children += self._find_children(child)
            start = child[2]
        return children


def _outermost(branches: list[_Branch]) -> list[_Branch]:
    """The branches in order, less those that lie inside another, so that no word is found twice."""
    kept: list[_Branch] = []
    for branch in sorted(branches):
        if not (kept and branch[0].startswith(kept[-1][0])):
            kept.append(branch)
    return kept
