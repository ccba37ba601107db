"""The one tokeniser, for training, suggesting and evaluating.

A typist's text has no right-hand side yet, so nothing here looks ahead past white space: each *run*
between spaces is read alone, and decides alone whether it ends a sentence. That also makes runs cacheable.
The few stops that only the word before can decide are made line ends first.
"""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import regex

from rerank.text.language import APOSTROPHES, Language

NUMBER = "<num>"
NUMBER_BEFORE_LETTERS = "<num+>"
LONGEST_WORD = 64
"""In code points. A longer word is neither learned nor completed."""

_LETTERS = r"[\p{L}--ʼ][[\p{L}\p{M}\u200c\u200d]--ʼ]*"
WORD = regex.compile(rf"(?V1){_LETTERS}(?:[{APOSTROPHES}]{_LETTERS})*")

_TOKEN = regex.compile(
    rf"""(?V1x)
    (?P<word>{WORD.pattern.removeprefix("(?V1)")})
    | (?P<number>\p{{N}}+(?:[.,:]\p{{N}}+)*)
    | (?P<ellipsis>\.{{2,}}|…+)
    | (?P<dash>-{{2,}}|^-$|[\u2012-\u2015]+)
    | (?P<stop>[!?]+)
    | (?P<mark>(?![\p{{C}}\p{{M}}\p{{Z}}])\X)
    """
)
_STRAIGHTENED = str.maketrans(dict.fromkeys("“”„«»", '"') | dict.fromkeys(APOSTROPHES + "‚", "'"))
_SENTENCE_ENDS = frozenset(".!?।॥。！？؟")
_CAPITALS_AND_STOP = regex.compile(r"(?<=(?<!\S)(\p{L}{1,20}) )(\p{Lu}{1,8})\. ")
_ORDINAL = regex.compile(r"\d{1,3}|\d\d?\.\d\d?")
_NUMBER_AND_STOP = regex.compile(rf"(?<=(?<!\S)(\p{{L}}{{1,20}}) )(?:{_ORDINAL.pattern})\. ")
EMOJI = regex.compile(r"[\p{Extended_Pictographic}\p{Regional_Indicator}]")
_CLOSERS = frozenset("\"')]}*_")


class Token(NamedTuple):
    """A word, number or mark. `key` is the form to compare: folded for a word, `<num>` for any number."""

    text: str
    key: str
    is_word: bool


Sentence = tuple[Token, ...]


class Run(NamedTuple):
    """What stands between two spaces."""

    tokens: Sentence
    ends_sentence: bool


class Tokeniser:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.cached_run = functools.lru_cache(maxsize=1 << 13)(self.run)

    def broken(self, text: str) -> str:
        """`text` with a line end for the space after a sentence that ends in a letter or acronym: `I have MS. `

        Where ordinals have a stop, the same goes for a number that is none: `Ich bin 25. `
        """
        if self.language.text_rules < 2 or ". " not in text:
            return text
        if self.language.before_ordinals:
            text = _NUMBER_AND_STOP.sub(self._broken_at_number, text)
        return _CAPITALS_AND_STOP.sub(self._broken, text)

    def lines(self, text: str) -> list[str]:
        return self.broken(text).splitlines()

    def run(self, text: str) -> Run:
        """Read text that has no white space. Control characters and lone surrogates are passed over."""
        if text.isalpha() and text.isascii():
            return Run((Token(text, self.language.fold(text), True),), False)
        tokens = tuple(Token(m[0], self._key(m), m.lastgroup == "word") for m in _TOKEN.finditer(text))
        return Run(tokens, self._ends_sentence(tokens))

    def tokens(self, text: str) -> Sentence:
        """All the tokens of `text`."""
        return tuple([token for run in text.split() for token in self.cached_run(run).tokens])

    def sentences(self, text: str) -> Iterator[Sentence]:
        """The sentences of `text`. The end of a line ends one too."""
        for line in self.lines(text):
            sentence: list[Token] = []
            for tokens, ends_sentence in map(self.cached_run, line.split()):
                sentence += tokens
                if ends_sentence:
                    yield tuple(sentence)
                    sentence = []
            if sentence:
                yield tuple(sentence)

    def _broken(self, match: regex.Match[str]) -> str:
        """Among capitals `MS.` is still a title. `J.` is an initial, unless the word before takes a letter."""
        before, capitals = self.language.fold(match[1]), match[2]
        ends = before in self.language.lettered if len(capitals) == 1 else not match[1].isupper()
        return match[0][:-1] + "\n" if ends else match[0]

    def _broken_at_number(self, match: regex.Match[str]) -> str:
        is_ordinal = self.language.fold(match[1]) in self.language.before_ordinals
        return match[0] if is_ordinal else match[0][:-1] + "\n"

    def _key(self, match: regex.Match[str]) -> str:
        match match.lastgroup:
            case "word":
                return self.language.fold(match[0])
            case "number":
                return NUMBER_BEFORE_LETTERS if WORD.match(match.string, match.end()) else NUMBER
            case "ellipsis":
                return "..."
            case "dash":
                return "--"
            case "stop":
                return "?" if "?" in match[0] else "!"
            case _:
                return match[0][0].translate(_STRAIGHTENED)

    def _ends_sentence(self, tokens: Sentence) -> bool:
        end = len(tokens)
        while end and self._closes(tokens[end - 1].key):
            end -= 1
        if not end or tokens[end - 1].key not in _SENTENCE_ENDS:
            return False
        return tokens[end - 1].key != "." or not self._is_abbreviation(tokens[: end - 1])

    def _closes(self, key: str) -> bool:
        return key in _CLOSERS or (self.language.text_rules > 1 and bool(EMOJI.match(key)))

    def _is_abbreviation(self, before_stop: Sentence) -> bool:
        if not before_stop:
            return False
        text, key, is_word = before_stop[-1]
        if not is_word:
            return bool(self.language.before_ordinals and len(before_stop) == 1 and _ORDINAL.fullmatch(text))
        if self.language.text_rules > 1 and before_stop[-2:][0].key == NUMBER_BEFORE_LETTERS:
            return False  # 21st. is no saint.
        after_stop = len(before_stop) > 2 and before_stop[-2].key == "." and before_stop[-3].is_word
        if after_stop:  # e.g., U.S. and t.ex., but not example.org.
            return len(key) <= 2 and len(before_stop[-3].key) <= 2
        is_initial = len(key) == 1 and text.isupper() and key not in self.language.always_capital
        return is_initial or key in self.language.abbreviations


def word_being_typed(text: str) -> str:
    """The unfinished word that `text` ends in, which may end in an apostrophe; cut short if overlong."""
    tail = text[-2 * LONGEST_WORD :]
    run = tail[tail.rfind(" ") + 1 :]
    if not run or (run.isalpha() and run.isascii()):
        return run
    words = list(WORD.finditer(run))
    if words and run[words[-1].end() :] in ("", *APOSTROPHES):
        return run[words[-1].start() :]
    return ""
