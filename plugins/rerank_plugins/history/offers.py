"""What is proposed at one keystroke."""

import itertools
from collections.abc import Callable, Mapping

import rerank
from rerank import LearnedWord
from rerank_plugins.history.evidence import Evidence
from rerank_plugins.history.index import ProfileIndex
from rerank_plugins.history.shapes import Shapes

_FROM_CONTEXT = 4
_LETTERS_FOR_A_NAME = 2
_OPENING_MARKS = "([\"'“‘#$£€"


class Offer:
    def __init__(
        self, context: rerank.Context, evidence: Evidence, index: ProfileIndex, shapes: Shapes
    ) -> None:
        self.context = context
        self.evidence = evidence
        self._index = index
        self._shapes = shapes
        self._match = match = shapes.match(context.prefix, context.keys, context.completions)
        self.keys = list(itertools.islice(filter(match.plainly_fits, evidence.ranked), _FROM_CONTEXT))
        """Of the plain words."""
        self.names: list[str] = []
        """The keys of those that are sure of a place."""
        self.others: list[tuple[rerank.Proposal, float]] = []
        """Shortcuts, codes and phrases, each with its mass."""
        if index.words:
            top = index.top(match.shape, match.beginning)
            self.keys += [key for key in top.keys if key not in self.keys and match.fits(key)]
            if len(context.prefix) >= _LETTERS_FOR_A_NAME:
                self.names = top.names

    def word(self, key: str) -> LearnedWord | None:
        return self._index.words.get(key) or self.evidence.written.get(key)

    def add_for_run(self, run: str, shortcuts: Mapping[str, str], fold: Callable[[str], str]) -> None:
        """Add the shortcuts, numbers and codes that match all that was typed since the last space."""
        for typed in dict.fromkeys([run, run.lstrip(_OPENING_MARKS)]):
            key = fold(typed)
            if key in shortcuts:
                self.others.append((rerank.Proposal(shortcuts[key], "shortcut", len(typed)), 1.0))
            if typed and typed != self.context.typed and self.context.completions:
                for longer in self._index.top(self._shapes.letters, key).keys:
                    word = self._index.words[longer]
                    if longer != key:
                        proposal = rerank.Proposal(word.spelling, "completion", len(typed))
                        self.others.append((proposal, word.uses / (word.uses + 1)))

    def add_phrase(self, host: rerank.Host, known_words: bool) -> None:
        """Add the likeliest phrase, and no more, since each takes a word's place in the list."""
        for phrase in self.evidence.phrases:
            if self._match.plainly_fits(phrase.first):
                break
        else:
            return
        tokens = host.tokeniser.tokens(phrase.text)
        if known_words and not all(token.key in self._index.words for token in tokens if token.is_word):
            return
        start = 0
        for token in tokens[: len(self.context.tokens)]:
            start = phrase.text.index(token.text, start) + len(token.text)
        self.others.append((rerank.Proposal(phrase.text[start:].lstrip(), "phrase"), phrase.mass))
