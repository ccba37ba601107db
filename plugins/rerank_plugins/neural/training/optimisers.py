"""SOAP for the matrices, and Adagrad for the words. Matrix products are the cost, so each step has to count."""

from collections.abc import Iterable
from typing import Any

import torch
from torch import Tensor

_MOMENTUM = 0.9
_MEMORY = 0.99
_STEPS_PER_COVARIANCE = 4
_STEPS_PER_BASIS = 40


class Soap(torch.optim.Optimizer):
    """One-sided SOAP: Adam in the eigenbasis of each matrix's inputs, where they are uncorrelated."""

    def __init__(self, parameters: Iterable[Tensor]) -> None:
        super().__init__(parameters, {})

    @torch.no_grad()
    def take_step(self, step: int, rate: float, decay: float) -> None:
        """Update the parameters from their gradients. `step` counts from 1."""
        for weights in self.param_groups[0]["params"]:
            gradient = weights.grad.view(len(weights), -1)
            state = self.state[weights] = self.state[weights] or _fresh_state(gradient)
            if step % _STEPS_PER_COVARIANCE == 1:
                state["covariance"].addmm_(gradient.T, gradient, beta=0.95)
                if step % _STEPS_PER_BASIS == 1 or step < _STEPS_PER_BASIS:
                    _renew_basis(state)
            rotated = gradient @ state["basis"]
            mean = state["mean"].lerp_(rotated, 1 - _MOMENTUM)
            square = state["square"].lerp_(rotated.square_(), 1 - _MEMORY)
            unbiased = rate * (1 - _MEMORY**step) ** 0.5 / (1 - _MOMENTUM**step)
            direction = mean / square.sqrt().add_(1e-8)
            weights.view_as(gradient).addmm_(
                direction, state["basis"].T, beta=1 - rate * decay, alpha=-unbiased
            )


def step_rows(table: Tensor, squares: Tensor, rows: Tensor, gradients: Tensor, rate: float) -> None:
    """Adagrad with one step size a row, on the distinct `rows`. Old gradients fade, so no row freezes."""
    squares[rows] = sums = squares[rows] * 0.998 + gradients.square().mean(dim=1)
    table.index_add_(0, rows, gradients * (-rate / sums.sqrt())[:, None])


def _fresh_state(gradient: Tensor) -> dict[str, Any]:
    inputs = gradient.shape[1]
    return {
        "covariance": torch.zeros(inputs, inputs),
        "basis": torch.eye(inputs),
        "mean": torch.zeros_like(gradient),
        "square": torch.zeros_like(gradient),
    }


def _renew_basis(state: dict[str, Any]) -> None:
    basis = torch.linalg.eigh(state["covariance"].double()).eigenvectors.float()
    turn = state["basis"].T @ basis
    state.update(basis=basis, mean=state["mean"] @ turn, square=state["square"] @ turn.square())
