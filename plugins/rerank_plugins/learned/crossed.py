"""A linear model over pairs of a context's feature and a word's. It is quick for any length of list."""

import functools
import itertools
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.learned.crossing import Crossing
from rerank_plugins.learned.examples import against_lists
from rerank_plugins.learned.fitting import linear_weights, scikit

_FEWEST_CONTEXTS = 20
_UNITS_A_NAT = 16

_Contest = tuple[tuple[str, ...], int, int]
"""A context's features, the real word's kind, and another's."""


class CrossedScorer(ABC):
    """Learns a weight for each of `context_features` with each of `word_features`.

    Only the first is asked while someone types. The second is worked out for the vocabulary in training, and a
    word outside it has no features.
    """

    file_suffix = ".safetensors"
    estimator: Any = None
    example_weight = 1.0
    """Less holds the weights nearer to 0."""

    def __init__(self, host: rerank.Host, tokens: int = 1_000_000, features: int = 2000) -> None:
        """`tokens` is how much of the text to learn from, and `features` how many of the contexts' are kept."""
        self.host = host
        self._tokens, self._most_features = tokens, features
        self.summed = functools.lru_cache(256)(self._sum_rows)

    @abstractmethod
    def context_features(self, context: rerank.Context) -> tuple[str, ...]: ...

    @abstractmethod
    def word_features(self, word: str) -> Mapping[str, float]: ...

    def examples(self, corpus: rerank.Corpus) -> Iterator[tuple[rerank.Context, str, Sequence[str]]]:
        """Contexts, each with its real word and some others. By default those come from the model's lists."""
        return against_lists(self.host, corpus, self._tokens)

    def train(self, corpus: rerank.Corpus) -> None:
        self.use(*self.fit(corpus))

    def fit(self, corpus: rerank.Corpus) -> tuple[dict[str, Array], list[str]]:
        """Fit the odds of the real word against each other one, so that what they have in common cancels out."""
        scikit("linear_model")  # Before the long work.
        kinds, table = self._word_table()
        contests = self._contests(corpus, kinds)
        uses = Counter(itertools.chain.from_iterable(described for described, _, _ in contests))
        fewest = min(_FEWEST_CONTEXTS, len(contests) // _FEWEST_CONTEXTS)
        names = [name for name, count in uses.most_common(self._most_features) if count >= fewest]
        matrix, is_real = _design_matrix(contests, names, table)
        used = np.flatnonzero(np.bincount(matrix.indices, minlength=matrix.shape[1]))
        weights = np.zeros(matrix.shape[1])
        if len(contests) > 1 and len(used):  # Otherwise the text is too short, and every weight stays 0.
            importance = self.example_weight * np.array([*contests.values()])
            weights[used] = linear_weights(self.estimator, matrix[:, used], is_real, importance)
        slots = np.argsort(table == 0, axis=1, kind="stable")[:, : np.count_nonzero(table, axis=1).max()]
        arrays = {
            "weights": np.rint(weights * _UNITS_A_NAT)
            .clip(-127, 127)
            .astype(np.int8)
            .reshape(len(names), table.shape[1]),
            "kinds": kinds,
            "places": slots.astype(np.min_scalar_type(table.shape[1])),
            "amounts": np.take_along_axis(table, slots, axis=1).astype(np.float16),
        }
        return arrays, names

    def save(self, path: Path) -> None:
        rerank.save_arrays(path, self.arrays, {"features": list(self._rows)})

    def load(self, path: Path) -> None:
        arrays, details = rerank.load_arrays(path)
        self.use(arrays, details["features"])

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        return self.crossing.lifts(self.summed(self.context_features(context)), candidates.ids)

    def use(self, arrays: dict[str, Array], names: Sequence[str]) -> None:
        """Take the trained arrays, and the names of the contexts' features. `arrays` is what `save` writes."""
        self.arrays, self._rows = arrays, {name: row for row, name in enumerate(names)}
        kinds, places = arrays["kinds"].astype(np.intc), arrays["places"].astype(np.intc)
        self.crossing = Crossing(
            arrays["weights"], kinds, places, arrays["amounts"].astype(np.float32) / _UNITS_A_NAT
        )

    def _sum_rows(self, described: tuple[str, ...]) -> object:
        return self.crossing.summed([self._rows[name] for name in described if name in self._rows])

    def _contests(self, corpus: rerank.Corpus, kinds: Array) -> Counter[_Contest]:
        vocabulary, contests = self.host.vocabulary, Counter[_Contest]()
        kind_of = functools.cache(lambda word: int(kinds[vocabulary.id_of(vocabulary.language.fold(word))]))
        for context, real, others in self.examples(corpus):
            if rivals := [kind for kind in map(kind_of, others) if kind != kind_of(real)]:
                described = self.context_features(context)
                contests.update((described, kind_of(real), rival) for rival in rivals)
        return contests

    def _word_table(self) -> tuple[Array, Array]:
        """Each id's kind, and [kind, feature]. Words with equal features are of one kind, and kind 0 has none."""
        vocabulary = self.host.vocabulary
        numbers: dict[tuple[tuple[str, float], ...], int] = {(): 0}
        words = rerank.show_progress(vocabulary.spellings[vocabulary.first_word :], "Describing words")
        kinds = [
            numbers.setdefault(tuple(sorted(self.word_features(word).items())), len(numbers))
            for word in words
        ]
        places: dict[str, int] = defaultdict(itertools.count().__next__)
        cells = [
            (kind, places[name], value) for described, kind in numbers.items() for name, value in described
        ]
        table = np.zeros((len(numbers), len(places) or 1), np.float32)
        for kind, place, value in cells:
            table[kind, place] = value
        return np.array([0] * vocabulary.first_word + kinds, np.min_scalar_type(len(numbers))), table


def _design_matrix(contests: Iterable[_Contest], names: Sequence[str], table: Array) -> tuple[Any, Array]:
    """A row for each contest, and whether the real word is its first. An estimator needs both answers."""
    sparse, rows = rerank.import_extra("scipy.sparse", "train"), {name: row for row, name in enumerate(names)}
    contexts = [[rows[name] for name in described if name in rows] for described, _, _ in contests]
    real, rival = np.array([contest[1:] for contest in contests], int).reshape(-1, 2).T
    is_real, kinds = np.arange(len(contexts)) % 2 == 0, sparse.csr_matrix(table)
    differences = sparse.diags(is_real * np.float32(2) - 1) @ (kinds[real] - kinds[rival])
    sizes = np.array(list(map(len, contexts)), int)
    crossed = differences[np.repeat(np.arange(len(contexts)), sizes)].tocsr()
    starts = np.fromiter(itertools.chain.from_iterable(contexts), np.int32) * table.shape[1]
    columns = crossed.indices + np.repeat(starts, np.diff(crossed.indptr))
    cells = crossed.data, columns, crossed.indptr[np.append(0, sizes.cumsum())]
    return sparse.csr_matrix(cells, (len(contexts), len(names) * table.shape[1])), is_real
