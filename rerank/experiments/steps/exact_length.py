"""The thesis's bonus for words of just the length typed, as a plugin that the `completions` mode adds."""

import math

from rerank.contract.candidates import Candidates
from rerank.contract.context import Context
from rerank.contract.host import Host
from rerank.contract.registry import Registry, hookimpl
from rerank.model.manifest import MixName

NAME = "exact-length"

_ALL = 1000


class ExactLength:
    """Proposes every word that the keys spell out, and scores so that its weight is their lead over the rest.

    The linear mix shares that lead among them, as it does any scorer's weight.
    """

    def __init__(self, host: Host, mix: MixName) -> None:
        self._ngram = host.ngram
        self._longer = 0.0 if mix == "linear" else 1 / math.e

    def generate(self, context: Context, limit: int) -> Candidates:
        if not context.keys:
            return Candidates()
        return self._ngram.generate(context._replace(completions=False), _ALL)

    def score(self, context: Context, candidates: Candidates) -> list[float]:
        pressed = len(context.prefix) + len(context.keys)
        return [1.0 if len(key) - key.count("'") == pressed else self._longer for key in candidates.keys]


@hookimpl
def rerank_register(registry: Registry) -> None:
    registry.generator(NAME, ExactLength)
