"""Projected Newton's method, for the few weights of a mix. It spares the light install SciPy."""

from collections.abc import Callable

import numpy as np

from rerank.model.arrays import Array

Objective = Callable[[Array], tuple[float, Array]]
"""Gives the loss and its gradient."""

_MOST_STEPS = 100
_NUDGE = 1e-7
_TOLERANCE = 1e-5


def minimise(objective: Objective, start: Array, lower: Array) -> Array:
    """A minimum with no coordinate below `lower`. A step costs an evaluation for each coordinate."""
    point: Array = np.maximum(start, lower)
    loss, gradient = objective(point)
    for _ in range(_MOST_STEPS):
        step = _newton_step(objective, point, gradient, point <= lower)
        while np.abs(step).max() > _TOLERANCE * np.abs(point).max():
            trial = np.maximum(point + step, lower)
            if (found := objective(trial))[0] <= loss:
                break
            step /= 2
        else:
            break
        point, (loss, gradient) = trial, found
    return point


def _newton_step(objective: Objective, point: Array, gradient: Array, at_bound: Array) -> Array:
    """The Hessian is by finite differences. Its eigenvalues are made positive, so that the step goes downhill."""
    hessian = (
        np.array([objective(point + nudge)[1] - gradient for nudge in _NUDGE * np.eye(len(point))]) / _NUDGE
    )
    free = ~at_bound | (gradient < 0)
    while True:
        curvatures, axes = np.linalg.eigh((hessian + hessian.T)[np.ix_(free, free)] / 2)
        step = np.zeros(len(point))
        step[free] = -axes @ (axes.T @ gradient[free] / np.maximum(np.abs(curvatures), _TOLERANCE))
        if not (blocked := at_bound & (step < 0)).any():
            return step
        free &= ~blocked
