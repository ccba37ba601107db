"""Two example scorers: the smallest possible, and one with a model file and a state."""

import json
from collections import defaultdict
from pathlib import Path

import rerank


class Long:
    """Prefers long words, which save the most keys."""

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        return [len(word) for word in candidates.words]


class Topic:
    """Lifts words that have shared a sentence with a long word of this one."""

    file_suffix = ".json"

    def __init__(self, lift: float = 4.0, shortest: int = 5) -> None:
        self.lift = lift
        self.shortest = shortest
        self.companions: dict[str, list[str]] = {}

    def train(self, corpus: rerank.Corpus) -> None:
        companions: dict[str, set[str]] = defaultdict(set)
        for sentence in corpus.sentences():
            words = {token.key for token in sentence if token.is_word and len(token.key) >= self.shortest}
            for word in words:
                companions[word] |= words - {word}
        self.companions = {word: sorted(others) for word, others in companions.items()}

    def save(self, path: Path) -> None:
        path.write_text(json.dumps(self.companions, sort_keys=True))

    def load(self, path: Path) -> None:
        self.companions = json.loads(path.read_text())

    def start(self, previous: tuple[rerank.Token, ...]) -> frozenset[str]:
        return frozenset()

    def advance(self, state: frozenset[str], token: rerank.Token) -> frozenset[str]:
        return state.union(self.companions.get(token.key, ()))

    def score(
        self, context: rerank.Context, candidates: rerank.Candidates, state: frozenset[str]
    ) -> list[float]:
        return [self.lift if key in state else 1.0 for key in candidates.keys]


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.scorer("long", Long)
    registry.scorer("topic", Topic)
