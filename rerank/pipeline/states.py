"""The cache of a plugin's state after each finished token."""

import threading
from collections import OrderedDict
from collections.abc import Callable

from rerank.contract.context import Context
from rerank.text.tokens import Sentence, Token

_CAPACITY = 512
_MISSING = object()


class StateCache:
    """A plugin's states, found by the tokens that led to them, so that call order cannot change one."""

    def __init__(
        self, start: Callable[[Sentence], object], advance: Callable[[object, Token], object]
    ) -> None:
        self._start, self._advance = start, advance
        self._states: OrderedDict[tuple[Sentence, Sentence], object] = OrderedDict()
        self._lock = threading.Lock()
        self._latest: tuple[Sentence | None, Sentence | None, object] = (None, None, None)

    def passed_to(self, method: Callable[..., object]) -> Callable[..., object]:
        """A plugin's method, with the context's state as its last argument."""

        def with_state(context: Context, argument: object) -> object:
            previous, tokens, state = self._latest
            if context.tokens is not tokens or context.previous is not previous:
                state = self.after(context.previous, context.tokens)
            return method(context, argument, state)

        return with_state

    def after(self, previous: Sentence, tokens: Sentence) -> object:
        known = len(tokens)
        while (state := self._states.get((previous, tokens[:known]), _MISSING)) is _MISSING and known:
            known -= 1
        if state is _MISSING:
            state = self._remember(previous, (), self._start(previous))
        for done in range(known, len(tokens)):
            state = self._remember(previous, tokens[: done + 1], self._advance(state, tokens[done]))
        self._latest = (previous, tokens, state)
        return state

    def _remember(self, previous: Sentence, tokens: Sentence, state: object) -> object:
        with self._lock:
            self._states[previous, tokens] = state
            if len(self._states) > _CAPACITY:
                self._states.popitem(last=False)
        return state
