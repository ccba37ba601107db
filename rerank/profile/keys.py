"""How a sentence's tokens are written as the keys of a profile's tables, and how rows of one key add up."""

from collections.abc import Callable, Sequence

from rerank.contract.profile import LearnedWord
from rerank.text.tokens import Token
from rerank.text.vocabulary import RESERVED, START

ANY_LANGUAGE = ""
CONTEXT_TOKENS = 2
SENTENCE_START = RESERVED[START]


def phrase_key(tokens: Sequence[Token], fold: Callable[[str], str]) -> str:
    return "".join([(token.key if token.is_word else fold(token.text)) + " " for token in tokens])


def merged(old: LearnedWord, new: LearnedWord) -> LearnedWord:
    """Two counts of one word as one. The spelling with more votes wins, or else the newer."""
    lead = new.votes + (old.votes if old.spelling == new.spelling else -old.votes)
    spelling = new.spelling if lead >= 0 else old.spelling
    return LearnedWord(new.key, spelling, abs(lead), old.uses + new.uses, new.last, old.listed or new.listed)
