"""A profile update: the counts of some text, ready to be added."""

from collections.abc import Callable, Iterator, Sequence

import regex

from rerank.contract.profile import LearnedWord
from rerank.profile.keys import CONTEXT_TOKENS, SENTENCE_START, phrase_key
from rerank.text.language import standard_form
from rerank.text.tokens import EMOJI, LONGEST_WORD, NUMBER, Token, Tokeniser
from rerank.text.vocabulary import Vocabulary

_PHRASE_TOKENS = range(2, 17)

_ALPHANUMERIC = r"[\p{L}\p{M}\p{N}]"
_CODE = regex.compile(
    rf"\p{{P}}*([\w.+-]+@[\w-]+(?:\.[\w-]+)+|(?=.*\p{{N}})(?=.*\p{{L}}){_ALPHANUMERIC}+)\p{{P}}*"
)
"""An e-mail address, or letters mixed with digits: several tokens, which are only of use together."""
_CLOSING_MARKS = regex.compile(r"(?r)[\s.,;:!?…।॥。！？؟]+$")
_UNSTORABLE = regex.compile(r"[\p{Cc}\p{Cs}]")


class ProfileUpdate:
    """Counts to add to a profile, timed from 0. A word that `accepts` refuses leaves no trace."""

    def __init__(self, tokeniser: Tokeniser, vocabulary: Vocabulary, accepts: Callable[[str], bool]) -> None:
        self.words: dict[str, LearnedWord] = {}
        self.ngrams: dict[tuple[str, str], tuple[int, int]] = {}
        self.phrases: dict[str, tuple[str, int, int]] = {}
        self.clock = 0
        self.tokeniser = tokeniser
        self._vocabulary = vocabulary
        self._language = tokeniser.language
        self.accepts = accepts

    def read(self, text: str, listed: bool = False, times: int = 1) -> None:
        """Count a text. A `listed` one is an entry of a word list: its capitals are meant, and open no sentence."""
        for runs in self._sentences(text):
            self._read_sentence(runs, listed, times)

    def add_word(self, word: LearnedWord) -> None:
        if old := self.words.get(word.key):
            lead = word.votes + (old.votes if old.spelling == word.spelling else -old.votes)
            spelling = word.spelling if lead >= 0 else old.spelling
            word = LearnedWord(
                word.key, spelling, abs(lead), old.uses + word.uses, word.last, old.listed or word.listed
            )
        self.words[word.key] = word

    def add_ngram(self, context: str, key: str, count: int, time: int) -> None:
        self.ngrams[context, key] = (self.ngrams.get((context, key), (0, 0))[0] + count, time)

    def add_phrase(self, key: str, text: str, count: int, time: int) -> None:
        self.phrases[key] = (text, self.phrases.get(key, ("", 0, 0))[1] + count, time)

    def units(self, run: str) -> Sequence[Token]:
        """The run's tokens, with a code as one word."""
        tokens = self.tokeniser.cached_run(run).tokens
        if len(tokens) > 1 and len(run) <= 2 * LONGEST_WORD and (code := _CODE.fullmatch(run)):
            before, after = (self.tokeniser.run(part).tokens for part in run.split(code[1], 1))
            return (*before, Token(code[1], self._language.fold(code[1]), True), *after)
        return tokens

    def _sentences(self, text: str) -> Iterator[list[str]]:
        for line in self.tokeniser.lines(text):
            runs = []
            for run in line.split():
                runs.append(run)
                if self.tokeniser.cached_run(run).ends_sentence:
                    yield runs
                    runs = []
            if runs:
                yield runs

    def _read_sentence(self, runs: list[str], listed: bool, times: int) -> None:
        text = " ".join(runs)
        shouted = len(runs) > 1 and text.isupper() and not listed
        before: list[str] = [] if listed else [SENTENCE_START]
        opening, whole = not listed, True
        for token in (token for run in runs for token in self.units(run)):
            refused = token.is_word and not listed and not self.accepts(token.key)
            if refused or len(token.text) > LONGEST_WORD:
                before, opening, whole = [], False, False
                continue
            if token.is_word or token.key == NUMBER or EMOJI.match(token.text):
                self.clock += 1
                key = token.key if token.is_word else self._language.fold(token.text)
                spelling, votes = self._spelling(token, opening, shouted)
                self.add_word(LearnedWord(key, spelling, votes * times, times, self.clock, listed))
                for size in range(1, len(before) + 1):
                    self.add_ngram(" ".join(before[-size:]), key, times, self.clock)
                opening = False
            before = [*before, token.key][-CONTEXT_TOKENS:]
        if whole:
            self._read_phrase(standard_form(_CLOSING_MARKS.sub("", text)), times)

    def _read_phrase(self, text: str, times: int) -> None:
        tokens = self.tokeniser.tokens(text)
        if len(tokens) in _PHRASE_TOKENS and " " in text and not _UNSTORABLE.search(text):
            self.add_phrase(phrase_key(tokens, self._language.fold), text, times, self.clock)

    def _spelling(self, token: Token, opening: bool, shouted: bool) -> tuple[str, int]:
        """A token's spelling and its votes. An unknown word keeps an opening capital: it may be a name."""
        spelling = standard_form(token.text)
        if not shouted and not (opening and spelling[0].isupper()):
            return spelling, 1
        if token.is_word and (known := self._vocabulary.id_of(token.key)):
            return self._vocabulary.spellings[known], 0
        return self._language.lower(spelling) if shouted else spelling, 0
