"""The unfinished sentence as the parser sees it, for anyone's scorer. docs/reference/syntax.md describes it."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import rerank
from rerank_parsers import PartialWord, Prefix, Syntax
from rerank_plugins.linguistic.annotation.lexicon import WordAnnotations
from rerank_plugins.linguistic.annotation.parser import Parser, Progress

NOMINALS = frozenset({"NOUN", "PROPN", "PRON"})
_BEFORE_A_NOUN = frozenset({"ADJ", "ADV", "NUM", "CCONJ", "PUNCT"})
_PLAUSIBLE = 0.1
"""A hypothesis's probability, relative to the best one's."""


class Analysis(NamedTuple):
    """One way to read a word. Of `don't`, it describes `do`."""

    lemma: str
    tag: str
    features: Mapping[str, str]
    share: float
    """How often the word is read so in the model's text. A word's shares sum to 1."""


class PartialSentence:
    """The words before the cursor, and what they wait for. Scorers share it, so leave it unchanged."""

    def __init__(self, syntax: Syntax, prefix: Prefix, analyses: Callable[[str], Sequence[Analysis]]) -> None:
        self._syntax, self._prefix = syntax, prefix
        self.words = syntax.words(prefix)
        self.waiting = _waiting(self.words)
        """The words that have no head yet, from left to right."""
        self.analyses = analyses
        """A candidate's likeliest readings, the likeliest first."""

    @functools.cached_property
    def subject(self) -> PartialWord | None:
        """The nearest noun or pronoun that waits for its verb. A relative pronoun stands for its noun."""
        return _subject(self.words, self.waiting)

    @functools.cached_property
    def possible_subject(self) -> PartialWord | None:
        """The subject, or failing that, one that another plausible parse has. Its arcs are that parse's."""
        if self.subject:
            return self.subject
        for hypothesis, probability in enumerate(self._prefix.probabilities[1:], 1):
            words = self._syntax.words(self._prefix, hypothesis) if probability >= _PLAUSIBLE else []
            if found := _subject(words, _waiting(words)):
                return found
        return None

    @functools.cached_property
    def determiner(self) -> PartialWord | None:
        """The article, demonstrative or possessive that waits for its noun, with only modifiers since."""
        for word in reversed(self.words):
            if word.tag == "DET" or "Poss" in word.features:
                return word if word.head is None or word.head.tag not in NOMINALS else None
            if word.tag not in _BEFORE_A_NOUN and word.features.get("VerbForm") != "Part":
                break
        return None


class SyntaxView:
    """The `view` resource: each sentence's `PartialSentence`, worked out once a word for all scorers."""

    def __init__(self, host: rerank.Host) -> None:
        self._host = host
        self._parser = host.component("syntax", Parser)
        self._lexicon = host.component("lexicon", WordAnnotations)
        self.analyses = functools.lru_cache(1 << 13)(self._analyse)
        self.after = functools.lru_cache(64)(self._read)
        self._latest: tuple[tuple[rerank.Token, ...], Progress] = (), self._parser.start

    def sentence(self, context: rerank.Context) -> PartialSentence:
        return self.after(context.tokens)

    def _read(self, tokens: tuple[rerank.Token, ...]) -> PartialSentence:
        known, progress = self._latest
        if tokens[: len(known)] != known:
            known, progress = (), self._parser.start
        progress = functools.reduce(self._parser.advance, tokens[len(known) :], progress)
        self._latest = tokens, progress
        return PartialSentence(self._parser.syntax, progress.prefix, self.analyses)

    def _analyse(self, word: str) -> tuple[Analysis, ...]:
        """A word that the model lacks is tagged as it stands alone."""
        syntax, key = self._parser.syntax, self._host.language.fold(word)
        if known := self._host.vocabulary.id_of(key):
            shares = list(
                zip(self._lexicon.tags[known].tolist(), self._lexicon.tag_shares[known].tolist(), strict=True)
            )
        else:
            shares = [(syntax.advance(syntax.start(1), word).tags[0], 1.0)] if key else []
        total = sum(share for _, share in shares)
        return tuple(
            Analysis(syntax.lemma(key, tag), syntax.upos[tag], syntax.features[tag], share / total)
            for tag, share in shares
            if share
        )


def _waiting(words: Sequence[PartialWord]) -> list[PartialWord]:
    return [word for word in words if word.head is None]


def _subject(words: Sequence[PartialWord], waiting: Sequence[PartialWord]) -> PartialWord | None:
    for place, word in reversed(list(enumerate(waiting))):
        if word.features.get("VerbForm") == "Fin" or word.child("nsubj", "cop", "aux"):
            return None
        if (
            word.tag in NOMINALS
            and "Poss" not in word.features
            and not _has_preposition(word, waiting[:place])
        ):
            before = words[word.index - 1] if word.index else word
            is_relative = word.tag == "PRON" and not word.features and before.tag in ("NOUN", "PROPN")
            return before if is_relative else word
    return None


def _has_preposition(noun: PartialWord, waiting: Sequence[PartialWord]) -> bool:
    """The parser leaves the preposition waiting too, for as long as the noun may be the start of a compound."""
    before = next((word for word in reversed(waiting) if word.tag not in ("DET", "ADJ", "NUM")), None)
    return bool(noun.child("case") or (before and before.tag in ("ADP", "PART")))
