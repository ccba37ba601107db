"""A profile update: the counts of some text, ready to be added."""

from collections.abc import Callable

import regex

from rerank.contract.profile import LearnedWord
from rerank.profile.codes import CodeTally
from rerank.profile.keys import ANY_LANGUAGE, CONTEXT_TOKENS, SENTENCE_START, merged, phrase_key
from rerank.profile.secrets import SecretFinder
from rerank.profile.sentences import sentences, units
from rerank.text.tokens import EMOJI, LONGEST_WORD, NUMBER, Token, Tokeniser
from rerank.text.vocabulary import Vocabulary

_PHRASE_TOKENS = range(2, 17)
_CLOSING_MARKS = regex.compile(r"(?r)[\s.,;:!?…।॥。！？؟]+$")
_MARK_OF_TONE = regex.compile(r"[?？؟]|[!！](?!.*[?？؟])")
_SURROGATE = regex.compile(r"\p{Cs}")


class ProfileUpdate:
    """Counts to add to a profile, timed from 0. Each is keyed as its table is, with the language last.

    A secret leaves no trace, nor does a word that `accepts` refuses. With no `codes`, nothing is a secret.
    """

    def __init__(
        self,
        tokeniser: Tokeniser,
        vocabulary: Vocabulary,
        accepts: Callable[[str], bool],
        codes: CodeTally | None,
    ) -> None:
        self.words: dict[tuple[str, str], LearnedWord] = {}
        self.ngrams: dict[tuple[str, str, str], tuple[int, int, int]] = {}
        self.phrases: dict[tuple[str, str], tuple[str, int, int]] = {}
        self.clock = 0
        self.tokeniser = tokeniser
        self.vocabulary = vocabulary
        self.accepts = accepts
        self.codes = codes
        self._language = tokeniser.language
        self._finder = SecretFinder(vocabulary.id_of)

    def read(self, text: str, listed: bool = False, times: int = 1) -> None:
        """Count a text. A `listed` one is an entry of a word list: its capitals and its codes are meant."""
        for runs in sentences(text, self.tokeniser):
            self.read_sentence(runs, listed, times)

    def read_sentence(self, runs: list[str], listed: bool = False, times: int = 1) -> None:
        text, withheld = " ".join(runs), self._withheld(runs, listed)
        shouted = len(runs) > 1 and text.isupper() and not listed
        before: list[str] = [] if listed else [SENTENCE_START]
        opening, whole, language = not listed, not withheld, self._language.code
        for at, token in ((at, token) for at, run in enumerate(runs) for token in units(run, self.tokeniser)):
            refused = token.is_word and not listed and not self.accepts(token.key)
            if refused or at in withheld or len(token.text) > LONGEST_WORD:
                before, opening, whole = [], False, False
                continue
            if token.is_word or token.key == NUMBER or EMOJI.match(token.text):
                self.clock += 1
                key = token.key if token.is_word else self._language.fold(token.text)
                spelling, votes = self._spelling(token, opening, shouted)
                word = LearnedWord(key, spelling, votes * times, times, self.clock, listed)
                is_name = self._is_name(word)
                self.add_word(word, language if not is_name and _is_plain(key) else ANY_LANGUAGE)
                for size in range(1, len(before) + 1):
                    ngram = " ".join(before[-size:]), key, language
                    self.add_ngram(ngram, times, self.clock, word.votes * is_name)
                opening = False
            before = [*before, token.key][-CONTEXT_TOKENS:]
        if whole and len(runs) in _PHRASE_TOKENS:
            self._read_phrase(text, times)

    def add_word(self, word: LearnedWord, language: str) -> None:
        old = self.words.get((word.key, language))
        self.words[word.key, language] = merged(old, word) if old else word

    def add_ngram(self, ngram: tuple[str, str, str], count: int, time: int, named: int = 0) -> None:
        old_count, _, old_named = self.ngrams.get(ngram, (0, 0, 0))
        self.ngrams[ngram] = (old_count + count, time, old_named + named)

    def add_phrase(self, phrase: tuple[str, str], text: str, count: int, time: int) -> None:
        self.phrases[phrase] = (text, self.phrases.get(phrase, ("", 0, 0))[1] + count, time)

    def clear(self) -> None:
        """Drop the counts once they are saved, and keep the place in the text."""
        self.words, self.ngrams, self.phrases, self.clock = {}, {}, {}, 0
        if self.codes:
            self.codes.uses.clear()

    def _withheld(self, runs: list[str], listed: bool) -> set[int]:
        if not self.codes:
            return set()
        withheld, codes = self._finder.find(runs)
        for code in () if listed else codes:
            tokens = (token for at in code.runs for token in units(runs[at], self.tokeniser))
            words = [self._language.fold(token.text) for token in tokens if token.text[0].isalnum()]
            if not self.codes.admits(code.key, words):
                withheld.update(code.runs)
        return withheld

    def _read_phrase(self, sentence: str, times: int) -> None:
        """A phrase keeps a closing ? or !, which is no part of its key."""
        text = _CLOSING_MARKS.sub("", sentence)
        tokens = self.tokeniser.tokens(text)
        if len(tokens) in _PHRASE_TOKENS and " " in text and not _SURROGATE.search(text):
            tone = _MARK_OF_TONE.search(sentence, len(text))
            phrase = phrase_key(tokens, self._language.fold), self._language.code
            self.add_phrase(phrase, text + (tone[0] if tone else ""), times, self.clock)

    def _spelling(self, token: Token, opening: bool, shouted: bool) -> tuple[str, int]:
        """A token's spelling and its votes. An unknown word keeps an opening capital: it may be a name."""
        if not shouted and not (opening and token.text[0].isupper()):
            return token.text, 1
        if token.is_word and (known := self.vocabulary.id_of(token.key)):
            return self.vocabulary.spellings[known], 0
        return self._language.lower(token.text) if shouted else token.text, 0

    def _is_name(self, word: LearnedWord) -> bool:
        if not word.spelling[0].isupper() or word.key in self._language.always_capital:
            return False
        return not (word.spelling.isupper() and self.vocabulary.id_of(word.key))


def _is_plain(key: str) -> bool:
    """Whether a word belongs to a language, as a number, an address or an emoji does not."""
    return key.isalpha() or (key[0].isalpha() and "@" not in key and not any(map(str.isdigit, key)))
