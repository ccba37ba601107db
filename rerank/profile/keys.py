"""How a sentence's tokens are written as the keys of a profile's tables."""

from collections.abc import Callable, Sequence

from rerank.text.tokens import Token
from rerank.text.vocabulary import RESERVED, START

CONTEXT_TOKENS = 2
SENTENCE_START = RESERVED[START]


def contexts_of(tokens: Sequence[Token]) -> list[str]:
    """The contexts that a sentence's tokens so far end in, shortest first."""
    keys = [SENTENCE_START, *(token.key for token in tokens[-CONTEXT_TOKENS:])][-CONTEXT_TOKENS:]
    return [" ".join(keys[-size:]) for size in range(1, len(keys) + 1)]


def phrase_key(tokens: Sequence[Token], fold: Callable[[str], str]) -> str:
    return "".join([(token.key if token.is_word else fold(token.text)) + " " for token in tokens])
