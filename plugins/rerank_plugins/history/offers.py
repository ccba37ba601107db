"""What is proposed at one keystroke."""

import itertools
from collections.abc import Callable, Mapping

import rerank
from rerank import LearnedWord
from rerank_plugins.history.evidence import Evidence
from rerank_plugins.history.index import ProfileIndex
from rerank_plugins.history.phrasebook import Sentence
from rerank_plugins.history.shapes import Shapes

_FROM_CONTEXT = 4
_LETTERS_FOR_A_NAME = 2
_USES_FOR_A_PLACE = 3
"""A phrase that has been used so often is sure of a place, once its sentence is begun."""
_BEHIND_WORDS = 1e-6
"""The mass of what must not displace the word that the same keys spell."""
_POSSESSIVE_MASS = 1e-3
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
        self.assured: list[str] = []
        """The texts of those that are sure of a place."""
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

    def add_keyed_shortcuts(self, shortcuts: Mapping[str, str]) -> None:
        spells = self._shapes.match(self.context.prefix, self.context.keys, False).fits
        for key in filter(spells, shortcuts):
            self._assure(rerank.Proposal(shortcuts[key], "shortcut"))

    def add_possessive(self, language: rerank.Language) -> None:
        """Add the possessive of a name, once its apostrophe is typed."""
        stem, _, ending = self.context.prefix.rpartition("'")
        word = self.word(stem) if ending in ("", "s") and stem not in language.always_capital else None
        if word and word.spelling[0].isupper() and (ending or self.context.completions):
            self.others.append((rerank.Proposal(f"{word.spelling}'s"), _POSSESSIVE_MASS))

    def add_sentence(self, sentence: Sentence, host: rerank.Host) -> None:
        """Add a whole sentence, in place of its initials or a word of it."""
        if self._may_offer(host.tokeniser.tokens(sentence.text), host):
            self._assure(rerank.Proposal(sentence.text, "phrase"))

    def add_phrase(self, host: rerank.Host) -> None:
        """Add the likeliest phrase, and no more, since each takes a word's place in the list."""
        for phrase in self.evidence.phrases:
            if self._match.plainly_fits(phrase.first):
                break
        else:
            return
        tokens = host.tokeniser.tokens(phrase.text)
        if not self._may_offer(tokens, host):
            return
        start = 0
        for token in tokens[: len(self.context.tokens)]:
            start = phrase.text.index(token.text, start) + len(token.text)
        rest = phrase.text[start:].lstrip()
        self.others.append((rerank.Proposal(rest, "phrase"), phrase.mass))
        if phrase.uses >= _USES_FOR_A_PLACE and self.context.tokens:
            self.assured.append(rest)

    def _assure(self, proposal: rerank.Proposal) -> None:
        self.others.append((proposal, _BEHIND_WORDS))
        self.assured.append(proposal.word)

    def _may_offer(self, tokens: tuple[rerank.Token, ...], host: rerank.Host) -> bool:
        words = (token.key for token in tokens if token.is_word)
        return not host.profile.choices.known_words or all(key in self._index.words for key in words)
