"""How text is put to the model, in adapting and in scoring alike: each turn on a line, after a dash."""

import functools
import re
from collections.abc import Iterable

import rerank
from rerank_plugins.transformer.llama import Model

Pieces = tuple[int, ...]

LONGEST = 128
"""Pieces that are read at most."""
_STEP = 48
"""The start of a long text moves by this many pieces at a time, so that the cache mostly stays good."""
_TURNS = 6
_TURN_CHARACTERS = 500
_NEXT_TURN = "\n-"
_ANCHOR = "\n"
"""Put before a text, and cut from its pieces: SentencePiece would add a space to a text's start."""
_JOINS_NEXT_WORD = tuple("([“‘-/")
_SPACES = re.compile(r"\s+")


class Prompter:
    def __init__(self, model: Model) -> None:
        self._tokenise = model.tokenise
        self._anchor = len(model.tokenise(_ANCHOR))
        self.pieces = functools.lru_cache(1 << 15)(self._pieces)
        self.next_turn = self._pieces(_NEXT_TURN)
        self.opening = (model.start, *self.next_turn)

    def turn(self, text: str) -> Pieces:
        """A turn, or the beginning of one, as it follows its dash."""
        plain = _SPACES.sub(" ", text.replace("’", "'")).strip()
        return self._pieces(f" {plain}") if plain else ()

    def joined(self, turns: Iterable[Pieces]) -> Pieces:
        return tuple(piece for turn in turns for piece in (*self.next_turn, *turn))[len(self.next_turn) :]

    def before_word(self, context: rerank.Context) -> tuple[Pieces, str]:
        """The pieces up to the word being typed, and the space, if any, that belongs to the word's first piece."""
        before = context.text[: len(context.text) - len(context.typed)]
        *lines, current = before.split("\n")
        earlier = [turn[-_TURN_CHARACTERS:] for turn in (*context.conversation, *lines) if turn.strip()]
        body = self.joined(self.turn(_unshouted(turn)) for turn in [*earlier[-_TURNS:], current])
        dropped = max(0, len(body) - LONGEST + _STEP) // _STEP * _STEP
        is_joined = current[-1:].strip() and (context.typed or current.endswith(_JOINS_NEXT_WORD))
        return (*self.opening, *body[dropped:]), "" if is_joined else " "

    def _pieces(self, text: str) -> Pieces:
        return self._tokenise(_ANCHOR + text)[self._anchor :]


def _unshouted(text: str) -> str:
    """The model knows little of text in capitals, and cuts it into many pieces."""
    return text.capitalize() if text.isupper() and len(text) > len("I, I") else text
