"""Reading the text round the cursor into a `Context`."""

import functools

from rerank.contract.context import Context
from rerank.contract.surroundings import NOTHING_AROUND, Surroundings
from rerank.text.spacing import in_address
from rerank.text.tokens import LONGEST_WORD, WORD, Sentence, Token, Tokeniser, word_being_typed

_TAIL = 1000
_TAIL_STEP = 250
"""The start of the tail moves in steps, so that states cached for an endless sentence mostly stay good."""


class ContextReader:
    """Makes a `Context` from the last 1,000 to 1,250 characters, however long the text is."""

    def __init__(self, tokeniser: Tokeniser) -> None:
        self._run = tokeniser.cached_run
        self._lines = tokeniser.lines
        self._fold = tokeniser.language.fold
        self._finished = functools.lru_cache(256)(self._read_finished)
        self._latest: tuple[Sentence, Sentence, bool] = (), (), True

    def read(
        self,
        text: str,
        keys: str = "",
        completions: bool = True,
        after: str = "",
        around: Surroundings = NOTHING_AROUND,
    ) -> Context:
        cursor = len(text)
        typed = word_being_typed(text)
        start = max(0, cursor - len(typed) - _TAIL) // _TAIL_STEP * _TAIL_STEP
        tail = text[start:]
        tokens, previous, opens = self._finished(
            tail[: len(tail) - len(typed)], bool(typed) or in_address(tail)
        )
        following = WORD.match(after[: 2 * LONGEST_WORD].lstrip(" ")) if after else None
        next_word = self._fold(following[0]) if following else ""
        if around.conversation and not previous and not start:
            previous = self._finished(around.conversation[-1][-_TAIL:] + "\n", False)[1]
        prefix = self._fold(typed)
        return Context(
            tokens, previous, opens, prefix, typed, keys, completions, next_word, tail, cursor, False, *around
        )

    def for_correcting(
        self, word: str, text: str, start: int, end: int, after: str, around: Surroundings
    ) -> Context:
        """The context of a finished `word`, from `start` to `end` of `text`. It may hold a digit or a space."""
        before = text[max(0, start - _TAIL) : start]
        context = self.read(before + " ", completions=False, after=after, around=around)
        return context._replace(
            prefix=self._fold(word), typed=word, text=before + word, cursor=end, finished=True
        )

    def earlier_in_word(self, text: str, keys: str, after: str, around: Surroundings) -> list[Context]:
        """The context before each press of this word so far. An overlong word has none."""
        begun = len(word_being_typed(text))
        if begun + len(keys) > LONGEST_WORD:
            return []
        if keys:
            return [
                self.read(text, keys[:pressed], after=after, around=around) for pressed in range(len(keys))
            ]
        return [
            self.read(text[:end], after=after, around=around) for end in range(len(text) - begun, len(text))
        ]

    def _read_finished(self, text: str, word_begun: bool) -> tuple[Sentence, Sentence, bool]:
        """This sentence's tokens, the last one's, and whether a sentence starts. Reads back from the end."""
        # A stand-in for the word being typed: `example.c` has no sentence end, though `example.` has.
        lines = self._lines(text + ("x" if word_begun else " "))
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
        # A word's first letter seldom changes the reading, and caches know the very same tuples at a glance.
        found, latest = (current, tuple(sentences[1][::-1]), not begun), self._latest
        self._latest = found = latest if found == latest else found
        return found
