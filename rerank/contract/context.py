"""What is known at one keystroke."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from rerank.contract.surroundings import NOTHING_AROUND
from rerank.text.language import Language
from rerank.text.tokens import Sentence, Token

NO_SENTENCE = (Token("", "</s>", False),)
"""The tokens before a word whose place is not known. No n-gram goes on from a sentence's end."""


class Context(NamedTuple):
    tokens: Sentence
    """The finished tokens of this sentence."""
    previous: Sentence
    """The sentence before, if any: at the start of a text, the conversation's last."""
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
    conversation: tuple[str, ...] = ()
    """The turns before this text, anyone's, oldest first."""
    extra: Mapping[str, Any] = NOTHING_AROUND.extra
    """The host's own JSON values."""

    @property
    def words(self) -> list[str]:
        """The finished words of this sentence, folded."""
        return [token.key for token in self.tokens if token.is_word]

    @property
    def placed(self) -> bool:
        """Whether the word's place is known. It is not when `correct` gets no text before the word."""
        return self.tokens != NO_SENTENCE

    def elision_due(self, language: Language) -> str:
        """What the word just before becomes if this one begins with a vowel, or "". In `dois-je` it stays."""
        elided = language.elision_of(self.tokens[-1].key) if self.tokens else ""
        is_next = elided and self.text.removesuffix(self.typed).endswith(self.tokens[-1].text + " ")
        return elided if is_next and self.tokens[-2:][0].key != "-" else ""
