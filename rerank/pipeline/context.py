"""What is known at one keystroke."""

import functools
from typing import NamedTuple

from rerank.text.tokens import LONGEST_WORD, WORD, Sentence, Token, Tokeniser, word_being_typed

_TAIL = 1000
_TAIL_STEP = 250
"""The start of the tail moves in steps, so that states cached for an endless sentence mostly stay good."""


class Context(NamedTuple):
    tokens: Sentence
    """The finished tokens of this sentence."""
    previous: Sentence
    """The sentence before, if any."""
    sentence_start: bool
    """Whether the word to come is the first of its sentence."""
    prefix: str
    """What has been typed of the word, folded."""
    typed: str
    """The same, as it stands in the text."""
    keys: str
    """Keypad digits pressed after the prefix."""
    completions: bool
    """Whether words longer than prefix and keys are wanted."""
    following: str
    """The folded word right after the cursor, if any."""
    text: str
    """The tail of the text before the cursor."""
    cursor: int
    """The length of the whole text before the cursor."""
    finished: bool = False
    """Whether the word is whole, and is to be corrected."""

    @property
    def words(self) -> list[str]:
        """The finished words of this sentence, folded."""
        return [token.key for token in self.tokens if token.is_word]


NO_SENTENCE = (Token("", "</s>", False),)
"""The tokens before a word whose place is not known. No n-gram goes on from a sentence's end."""


class ContextReader:
    """Reads between 1,000 and 1,250 characters at most, however long the text is."""

    def __init__(self, tokeniser: Tokeniser) -> None:
        self._run = tokeniser.cached_run
        self._fold = tokeniser.language.fold
        self._finished = functools.lru_cache(256)(self._read_finished)

    def read(self, text: str, keys: str = "", completions: bool = True, after: str = "") -> Context:
        cursor = len(text)
        typed = word_being_typed(text)
        start = max(0, cursor - len(typed) - _TAIL) // _TAIL_STEP * _TAIL_STEP
        tail = text[start:]
        finished = self._finished(tail[: len(tail) - len(typed)], bool(typed))
        following = WORD.match(after[: 2 * LONGEST_WORD].lstrip(" ")) if after else None
        next_word = self._fold(following[0]) if following else ""
        return Context(*finished, self._fold(typed), typed, keys, completions, next_word, tail, cursor)

    def for_correcting(self, word: str, text: str, start: int, end: int, after: str) -> Context:
        """`word` stands from `start` to `end`, and may hold a digit or a space. `text` goes up to it."""
        before = text[max(0, start - _TAIL) : start]
        context = self.read(before + " ", completions=False, after=after)
        return context._replace(
            prefix=self._fold(word), typed=word, text=before + word, cursor=end, finished=True
        )

    def earlier_in_word(self, text: str, keys: str, after: str) -> list[Context]:
        """The context before each press of this word so far. An overlong word has none."""
        begun = len(word_being_typed(text))
        if begun + len(keys) > LONGEST_WORD:
            return []
        if keys:
            return [self.read(text, keys[:pressed], after=after) for pressed in range(len(keys))]
        return [self.read(text[:end], after=after) for end in range(len(text) - begun, len(text))]

    def _read_finished(self, text: str, word_begun: bool) -> tuple[Sentence, Sentence, bool]:
        """Walks back from the end, and stops when it has two sentences."""
        # A stand-in for the word being typed: `example.c` has no sentence end, though `example.` has.
        lines = (text + ("x" if word_begun else " ")).splitlines()
        sentences: list[list[Token]] = [[]]
        for line in reversed(lines):
            for tokens, ends_sentence in map(self._run, reversed(line.split())):
                if ends_sentence and (sentences[-1] or len(sentences) == 1):
                    sentences.append([])
                if len(sentences) > 2:
                    break
                sentences[-1] += tokens[::-1]
            if sentences[-1] or len(sentences) == 1:
                sentences.append([])
            if len(sentences) > 2:
                break
        current = tuple(sentences[0][word_begun:][::-1])
        begun = any(token.is_word or token.text[0].isdigit() for token in current)
        return current, tuple(sentences[1][::-1]), not begun
