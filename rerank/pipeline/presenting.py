"""The capitals that a candidate is shown with, its kind, and what it replaces."""

import re
from collections.abc import Sequence

from rerank.contract.candidates import Candidates
from rerank.contract.context import Context
from rerank.contract.host import Host
from rerank.pipeline.stage import Stage
from rerank.text.casing import as_typed, is_shouted
from rerank.text.spacing import in_address, space_at_mark
from rerank.text.tokens import NUMBER_BEFORE_LETTERS

_ADDRESS = re.compile(r"\S*(?:@|://|\w\.\w)")
"""A whole e-mail or web address keeps its capitals as they are."""


class Presenter:
    """Presents the candidates of one keystroke."""

    __slots__ = ("_context", "_host", "_is_joined", "_is_plain", "_is_shouted", "_kind", "_respellers")

    def __init__(self, host: Host, respellers: Sequence[Stage], context: Context) -> None:
        typed, tokens = context.typed, context.tokens
        self._host, self._respellers, self._context = host, respellers, context
        self._kind = "keypad" if context.keys else "completion" if typed else "next"
        after_word = bool(tokens) and tokens[-1].is_word and tokens[-1].text.islower()
        self._is_shouted = not (after_word or typed.islower() or context.finished) and self._finds_shouting()
        self._is_joined = (
            bool(tokens)
            and not after_word
            and (tokens[-1].key == NUMBER_BEFORE_LETTERS or in_address(context.text))
        )
        """Whether it is the end of an ordinal, a unit or a part of an address, and so in lower case."""
        self._is_plain = not context.sentence_start and typed.isascii() and typed == context.prefix

    def present(self, candidates: Candidates, at: int) -> tuple[str, str, int]:
        """A candidate's word as it is shown, its kind, and where it starts."""
        context, word, kind, typed = self._context, candidates.words[at], self._kind, self._context.typed
        proposal = candidates.proposals.get(candidates.keys[at])
        if proposal:
            kind = proposal.kind or kind
            if proposal.replaces is not None:
                typed = context.text[len(context.text) - proposal.replaces :]
            if _ADDRESS.match(word):
                return word, kind, context.cursor - len(typed)
        if not proposal or kind == "correction":
            for stage in self._respellers:
                word = stage.respell(context, word)
        if self._is_joined and not proposal:
            word = self._host.language.lower(word)
        elif self._is_shouted:
            word = self._host.language.upper(word)
        if context.keys and word[-1] in self._host.language.spaced_marks and not proposal:
            word = word[:-1] + space_at_mark(word[:-1], word[-1], self._host.language) + word[-1]
        if not self._is_plain or typed is not context.typed:
            # A finished word keeps the capitals that it was given, even at the start of a sentence.
            word = as_typed(word, typed, context.sentence_start and not context.finished, self._host.language)
        return word, kind, context.cursor - len(typed)

    def _finds_shouting(self) -> bool:
        context = self._context
        tokens = context.previous if context.sentence_start else context.tokens
        return is_shouted(tokens, self._host.vocabulary, may_be_one_word=not context.sentence_start)
