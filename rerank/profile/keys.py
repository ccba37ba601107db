"""How a sentence's tokens are written as the keys of a profile's tables."""

from collections.abc import Callable, Sequence

from rerank.text.tokens import Token
from rerank.text.vocabulary import RESERVED, START

CONTEXT_TOKENS = 2
SENTENCE_START = RESERVED[START]


def phrase_key(tokens: Sequence[Token], fold: Callable[[str], str]) -> str:
    return "".join([(token.key if token.is_word else fold(token.text)) + " " for token in tokens])
