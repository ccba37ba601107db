"""What the model's n-gram says of words."""

from collections.abc import Sequence

import rerank
from rerank_plugins.spelling.search.alphabet import Array

_SENTENCE_END = rerank.Token("", "</s>", False)
"""No n-gram goes on from it, so nothing before it counts."""
_NOWHERE = rerank.Context((_SENTENCE_END,), (), False, "", "", "", True, "", "", 0)


def is_placed(context: rerank.Context) -> bool:
    """False for a word that is corrected with no context."""
    return context.tokens != _NOWHERE.tokens


class Prior:
    def __init__(self, host: rerank.Host) -> None:
        self._ngram = host.component("ngram")
        self._vocabulary = host.vocabulary

    def frequencies(self) -> Array:
        """By id, with no context."""
        frequencies: Array = self._ngram.probabilities_between(_NOWHERE, 0, len(self._vocabulary))
        return frequencies

    def of(self, context: rerank.Context, ids: Sequence[int]) -> list[float]:
        scores: list[float] = self._ngram.score(context, rerank.Candidates.from_ids(ids, self._vocabulary))
        return scores

    def after(self, tokens: Sequence[rerank.Token], ids: Sequence[int]) -> list[float]:
        """Given just these tokens, wherever in a sentence they stand."""
        return self.of(_NOWHERE._replace(tokens=(_SENTENCE_END, *tokens)), ids)

    def lift_of_pair(self, context: rerank.Context, first: int, second: int) -> float:
        """How much likelier two words in a row are than an unknown word, which the n-gram takes them for."""
        token = rerank.Token(self._vocabulary.spellings[first], self._vocabulary.keys[first], True)
        opening = self.of(context._replace(following=""), [first])[0]
        closing = self.of(context._replace(tokens=(*context.tokens, token)), [second])[0]
        return opening * closing / (self.of(context, [0])[0] or 1)
