"""How the weights move. On a processor the matrix products are the cost, so each step has to count."""

from collections.abc import Iterable
from typing import Any

import torch
from torch import Tensor

_MOMENTUM = 0.9
_MEMORY = 0.99
_STEPS_PER_COVARIANCE = 4
_STEPS_PER_BASIS = 40


class RotatedAdam(torch.optim.Optimizer):
    """Adam in the eigenbasis of each matrix's inputs (one-sided SOAP), where they are uncorrelated."""

    def __init__(self, parameters: Iterable[Tensor]) -> None:
        super().__init__(parameters, {})

    @torch.no_grad()
    def move(self, step: int, rate: float, decay: float) -> None:
        """`step` counts from 1."""
        for weights in self.param_groups[0]["params"]:
            slope = weights.grad.view(len(weights), -1)
            state = self.state[weights] = self.state[weights] or _fresh_state(slope)
            if step % _STEPS_PER_COVARIANCE == 1:
                state["covariance"].addmm_(slope.T, slope, beta=0.95)
                if step % _STEPS_PER_BASIS == 1 or step < _STEPS_PER_BASIS:
                    _renew_basis(state)
            rotated = slope @ state["basis"]
            mean = state["mean"].lerp_(rotated, 1 - _MOMENTUM)
            square = state["square"].lerp_(rotated.square_(), 1 - _MEMORY)
            unbiased = rate * (1 - _MEMORY**step) ** 0.5 / (1 - _MOMENTUM**step)
            direction = mean / square.sqrt().add_(1e-8)
            weights.view_as(slope).addmm_(direction, state["basis"].T, beta=1 - rate * decay, alpha=-unbiased)


def move_rows(table: Tensor, squares: Tensor, rows: Tensor, slopes: Tensor, rate: float) -> None:
    """Adagrad with one step size a row, on the distinct `rows` alone. Old slopes fade, so no row ever freezes."""
    squares[rows] = sums = squares[rows] * 0.998 + slopes.square().mean(dim=1)
    table.index_add_(0, rows, slopes * (-rate / sums.sqrt())[:, None])


def _fresh_state(slope: Tensor) -> dict[str, Any]:
    inputs = slope.shape[1]
    return {
        "covariance": torch.zeros(inputs, inputs),
        "basis": torch.eye(inputs),
        "mean": torch.zeros_like(slope),
        "square": torch.zeros_like(slope),
    }


def _renew_basis(state: dict[str, Any]) -> None:
    basis = torch.linalg.eigh(state["covariance"].double()).eigenvectors.float()
    turn = state["basis"].T @ basis
    state.update(basis=basis, mean=state["mean"] @ turn, square=state["square"] @ turn.square())
