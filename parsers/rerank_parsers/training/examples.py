"""Gathers decisions and fits a classifier to them: a regression for each class against its rivals."""

from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rerank import import_extra, show_progress
from rerank_parsers.feature_language import FeatureModel
from rerank_parsers.kernels.extractor import Extractor
from rerank_parsers.kernels.state import State
from rerank_parsers.training.regression import regress
from rerank_parsers.weights import Fit

# A feature that never occurs with a class needs this many examples to earn a weight against it.
_EXAMPLES_AGAINST = 4


class Examples:
    """Decisions to learn from: each has its features' keys, the set that it chose from, and the answer."""

    def __init__(self, feature_model: FeatureModel, choice_sets: Sequence[Sequence[int]]) -> None:
        self.feature_model = feature_model
        self.choice_sets = choice_sets
        self._extractor = Extractor(feature_model)
        self._keys = array("Q")
        self._sets: list[int] = []
        self._answers: list[int] = []

    def add(self, state: State, choice_set: int, answer: int) -> None:
        if len(self.choice_sets[choice_set]) > 1:
            self._keys.fromlist(self._extractor.keys_of(state))
            self._sets.append(choice_set)
            self._answers.append(answer)

    def fit(self, name: str, cost: float, min_count: int = 1) -> Fit:
        """Fit one class against the rest, with liblinear's C at `cost`, on features seen `min_count` times."""
        keys, matrix = self._design_matrix(min_count)
        sets, answers = np.array(self._sets, np.intp), np.array(self._answers, np.intp)
        # A row for each weight: its column, class, value, and how many examples it bears on.
        found = [np.empty((0, 4))]
        for answer in show_progress(sorted(set().union(*self.choice_sets)), f"Training the {name}"):
            rows = np.array([answer in choices for choices in self.choice_sets])[sets]
            if rows.any():
                rivals, is_answer = matrix[rows], answers[rows] == answer
                counts = np.bincount(rivals.indices, minlength=len(keys))
                wanted = counts >= _EXAMPLES_AGAINST
                wanted[rivals[is_answer].indices] = True
                columns = np.flatnonzero(wanted)
                values = regress(rivals[:, columns], is_answer, cost)
                found.append(
                    np.column_stack([columns, np.full(len(columns), answer), values, counts[columns]])
                )
        columns, classes, values, counts = np.concatenate(found).T
        # Dropping a weight does harm by its size, and by how often it is used.
        importance = np.abs(values) * counts**0.25
        keys = keys[columns.astype(np.intp)]
        return Fit(self.feature_model, self.choice_sets, keys, classes.astype(np.uint64), values, importance)

    def _design_matrix(self, min_count: int) -> tuple[NDArray[np.uint64], Any]:
        """The key of each column, and a sparse matrix of ones with a row for each example."""
        table = np.frombuffer(self._keys, np.uint64).reshape(-1, self.feature_model.count)
        columns = np.empty(table.shape, np.int32)
        keys = []
        width = 0
        for feature in range(table.shape[1]):
            distinct, which, counts = np.unique(table[:, feature], return_inverse=True, return_counts=True)
            common = counts >= min_count
            columns[:, feature] = np.where(common, np.cumsum(common) + width - 1, -1)[which]
            keys.append(distinct[common])
            width += len(keys[-1])
        present = columns >= 0
        starts = np.concatenate([[0], np.cumsum(present.sum(axis=1))])
        cells = (np.ones(starts[-1], np.int8), columns[present], starts)
        return np.concatenate(keys), import_extra("scipy.sparse", "train").csr_matrix(
            cells, (len(table), width)
        )
