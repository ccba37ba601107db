"""Taking a plugin in: the one place that looks at which methods a stranger's object has."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from rerank.contract.context import Context
from rerank.contract.corpus import Corpus
from rerank.model.arrays import Array
from rerank.text.tokens import Sentence, Token


class Methods(NamedTuple):
    """What a plugin has of the protocols, and None for the rest. Answers stay `object` until they are checked."""

    generate: Callable[..., object] | None = None
    score: Callable[..., object] | None = None
    keep: Callable[..., object] | None = None
    start: Callable[[Sentence], object] | None = None
    advance: Callable[[object, Token], object] | None = None
    promote: Callable[[Context], Iterable[str]] | None = None
    respell: Callable[[Context, str], object] | None = None
    accepts: Callable[[str, bool], object] | None = None
    probabilities_between: Callable[[Context, int, int], Array] | None = None
    train: Callable[[Corpus], object] | None = None
    save: Callable[[Path], object] | None = None
    load: Callable[[Path], object] | None = None
    file_suffix: str = ".bin"
    file_optional: bool = False


def methods_of(plugin: object) -> Methods:
    """The methods of a plugin, or of its class."""
    return Methods(**{name: getattr(plugin, name) for name in Methods._fields if hasattr(plugin, name)})
