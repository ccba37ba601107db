"""The cache of a plugin's state after each finished token."""

import threading
from collections import OrderedDict
from typing import Any

from rerank.pipeline.hooks import Incremental
from rerank.text.tokens import Sentence

_CAPACITY = 512
_MISSING = object()


class StateCache:
    """States are found by the tokens that led to them, so the order of calls cannot change one."""

    def __init__(self, plugin: Incremental) -> None:
        self._plugin = plugin
        self._states: OrderedDict[tuple[Sentence, Sentence], Any] = OrderedDict()
        self._lock = threading.Lock()
        self._latest: tuple[Sentence | None, Sentence | None, Any] = (None, None, None)

    def after(self, previous: Sentence, tokens: Sentence) -> Any:
        latest_previous, latest_tokens, state = self._latest
        if tokens is latest_tokens and previous is latest_previous:
            return state
        known = len(tokens)
        while (state := self._states.get((previous, tokens[:known]), _MISSING)) is _MISSING and known:
            known -= 1
        if state is _MISSING:
            state = self._remember(previous, (), self._plugin.start(previous))
        for done in range(known, len(tokens)):
            state = self._remember(previous, tokens[: done + 1], self._plugin.advance(state, tokens[done]))
        self._latest = (previous, tokens, state)
        return state

    def _remember(self, previous: Sentence, tokens: Sentence, state: Any) -> Any:
        with self._lock:
            self._states[previous, tokens] = state
            if len(self._states) > _CAPACITY:
                self._states.popitem(last=False)
        return state
