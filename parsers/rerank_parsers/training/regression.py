"""Binary logistic regression: by liblinear, or where that is not installed, more slowly by scikit-learn."""

import ctypes
import importlib.util
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rerank import import_extra

_TOLERANCE = 0.03


def regress(matrix: Any, is_answer: NDArray[np.bool_], cost: float) -> NDArray[np.float64]:
    """A weight for each column of a CSR matrix of ones. `cost` is liblinear's C."""
    if not matrix.shape[1]:
        return np.empty(0)
    if not importlib.util.find_spec("liblinear"):
        return _by_scikit_learn(matrix, is_answer, cost)
    liblinear = import_extra("liblinear.liblinearutil", "train")
    # Solver 0 is the only one with probabilities that gives the same weights on every run.
    model = liblinear.train(_problem(matrix, is_answer), f"-s 0 -c {cost} -e {_TOLERANCE} -q")
    # The weights speak for whichever label liblinear lists first.
    values: NDArray[np.float64] = np.ctypeslib.as_array(model.w, (matrix.shape[1],)) * model.get_labels()[0]
    return values


def _by_scikit_learn(matrix: Any, is_answer: NDArray[np.bool_], cost: float) -> NDArray[np.float64]:
    """The same objective. An empty row of each answer changes no weight, and makes sure that there are both."""
    regression = import_extra("sklearn.linear_model", "train").LogisticRegression
    rows = matrix.astype(float)
    rows.resize(len(is_answer) + 2, matrix.shape[1])
    fitted = regression(fit_intercept=False, solver="newton-cg", tol=_TOLERANCE / len(is_answer) ** 0.5 / 100)
    # Weighting each row stands for the parameter C, which scikit-learn 1.10 renames.
    fitted.fit(rows, np.append(is_answer, [True, False]), sample_weight=np.full(rows.shape[0], cost))
    values: NDArray[np.float64] = fitted.coef_[0]
    return values


def _problem(matrix: Any, is_answer: NDArray[np.bool_]) -> Any:
    """liblinear's C structure. Its own converter loops over rows in Python, and takes as long as the fit."""
    liblinear = import_extra("liblinear.liblinear", "train")
    rows, columns = matrix.shape
    # Columns count from 1, and -1 ends a row.
    indices = np.insert(matrix.indices + 1, matrix.indptr[1:], -1)
    nodes = np.empty(len(indices), liblinear.feature_node)
    nodes["index"], nodes["value"] = indices, 1.0
    addresses = nodes.ctypes.data + nodes.itemsize * (matrix.indptr[:-1] + np.arange(rows))

    problem = liblinear.problem([], [])
    problem.l, problem.n = rows, columns
    problem.y = np.ctypeslib.as_ctypes(np.where(is_answer, 1.0, -1.0))
    problem.x = (ctypes.POINTER(liblinear.feature_node) * rows).from_buffer(addresses.astype(np.uintp))
    # The addresses alone would not keep the nodes alive.
    problem.x_space = nodes
    return problem
