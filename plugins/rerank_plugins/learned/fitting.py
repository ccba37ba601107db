"""Fitting a scikit-learn estimator, and keeping only its weights."""

import warnings
from typing import Any

import numpy as np

import rerank
from rerank import Array


def scikit(module: str) -> Any:
    """A module of scikit-learn. Without the package, the scorer is left out of the model, with a warning."""
    try:
        return rerank.import_extra(f"sklearn.{module}", "train")
    except rerank.RerankError as error:
        raise rerank.CannotTrainError(str(error)) from error


def linear_weights(estimator: Any, matrix: Any, is_real: Array, importance: Array | None = None) -> Array:
    """A weight for each column. A copy of the estimator is fitted, or by default logistic regression."""
    if not (matrix.shape[1] and 0 < is_real.sum() < len(is_real)):
        raise rerank.CannotTrainError("The text gave no examples with features. Give more text.")
    if estimator is None:
        estimator = scikit("linear_model").LogisticRegression(max_iter=300)
    fitted = scikit("base").clone(estimator)
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    with warnings.catch_warnings():
        # A fit that stops short still ranks well, and its weight in the mix is fitted afterwards.
        warnings.simplefilter("ignore", scikit("exceptions").ConvergenceWarning)
        fitted.fit(
            matrix, is_real.astype(int), **({} if importance is None else {"sample_weight": importance})
        )
    if not hasattr(fitted, "coef_"):
        raise rerank.RerankError(
            f"{type(fitted).__name__} is not a linear model, so it cannot be stored as weights. "
            "Use one that has coef_, such as LogisticRegression or SGDClassifier."
        )
    return np.asarray(fitted.coef_, np.float32).ravel()
