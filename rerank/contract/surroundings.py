"""What a host knows beyond the text: the conversation so far, and values of its own."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, NoReturn

from rerank.errors import RerankError
from rerank.text.limits import parse_shallow


class Extra(dict[str, Any]):
    """A copy of a host's JSON values. It cannot be changed, and it is hashable, so a context can key a cache."""

    def __init__(self, text: str = "{}") -> None:
        super().__init__(parse_shallow(json.loads, text, "extra"))
        self._text = text

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self._text)

    def __reduce__(self) -> tuple[type["Extra"], tuple[str]]:
        return Extra, (self._text,)

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("context.extra is shared by all plugins, and cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


class Surroundings(NamedTuple):
    conversation: tuple[str, ...] = ()
    extra: Extra = Extra()

    @classmethod
    def of(cls, conversation: Iterable[str] | None, extra: Mapping[str, Any] | None) -> "Surroundings":
        """The arguments of a call, checked and copied. No message quotes them."""
        if conversation is None and extra is None:
            return NOTHING_AROUND
        is_listed = isinstance(conversation, Iterable | None) and not isinstance(conversation, str | Mapping)
        turns = tuple(conversation or ()) if is_listed else (None,)
        if not all(isinstance(turn, str) for turn in turns):
            raise RerankError(
                'conversation must be a list of str, oldest first, such as ["Are you hungry?"].'
            )
        return cls(tuple(map(str, turns)), NOTHING_AROUND.extra if extra is None else _copied(extra))


NOTHING_AROUND = Surroundings()


def _copied(extra: Mapping[str, Any]) -> Extra:
    try:
        if isinstance(extra, Mapping) and all(isinstance(key, str) for key in extra):
            return Extra(json.dumps(dict(extra), sort_keys=True))
    except (TypeError, ValueError, RecursionError):
        pass
    raise RerankError('extra must map names to values that JSON has, such as {"place": "kitchen"}.')
