"""The network in torch: an LSTM whose input and output share the words' vectors."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

from rerank import Array
from rerank_plugins.neural.training.optimisers import step_rows
from rerank_plugins.neural.weights import Weights

_NEGATIVE_SAMPLES = 768
"""How many words stand in for the vocabulary in a batch's softmax."""
_INITIAL_ACCUMULATOR = 1.0
"""The squared gradient that each row starts with: the more, the less a rare word moves."""
_HAS_BFLOAT16 = hasattr(torch.cpu, "get_capabilities") and bool(
    torch.cpu.get_capabilities().get("avx512_bf16")
)
"""Where the processor multiplies in 16 bits, the matrix products use that. Elsewhere it would be slower."""


class Model(nn.Module):
    table: Tensor
    """[part, dimension], and last the part's bias. It is too large for autograd to go over at every step."""
    squares: Tensor
    parts: Tensor
    priors: Tensor
    """[id]: the logarithm of its frequency, which the biases only have to correct."""

    def __init__(
        self, parts: Array, frequencies: Array, first_word: int, dimensions: int, cells: int
    ) -> None:
        super().__init__()
        self.lstm = nn.LSTM(dimensions, cells)
        self.projection = nn.Linear(cells, dimensions)
        self.register_buffer("table", 0.08 * torch.randn(int(parts.max()) + 1, dimensions + 1))
        self.register_buffer("squares", torch.full([len(self.table)], _INITIAL_ACCUMULATOR))
        self.register_buffer("parts", torch.from_numpy(parts))
        self.register_buffer("priors", torch.from_numpy(np.log(frequencies)).float())
        self._first_word = first_word
        self._odds = torch.from_numpy(_sampling_probabilities(frequencies, first_word)).float()

    def learn(self, batches: Sequence[Array], rate: float, rng: torch.Generator) -> float:
        """Move the table, leave gradients on the parameters, and return the sampled loss of a word."""
        runs = [torch.from_numpy(batch) for batch in batches]
        negatives = [
            torch.nonzero(torch.rand(len(self._odds), generator=rng) < self._odds)[:, 0] for _ in runs
        ]
        ids = torch.cat([part.flatten() for part in (*runs, *negatives)]).unique()
        rows, places = self.parts[ids].unique(return_inverse=True)
        used = self.table[rows].requires_grad_()
        vectors = nn.functional.embedding_bag(places, used, mode="sum")
        losses = torch.cat([self._losses(*pair, ids, vectors) for pair in zip(runs, negatives, strict=True)])
        self.zero_grad()
        torch.autograd.backward(losses.sum())
        assert used.grad is not None
        step_rows(self.table, self.squares, rows, used.grad, rate)
        return losses.mean().item()

    def _losses(self, run: Tensor, negatives: Tensor, ids: Tensor, vectors: Tensor) -> Tensor:
        """A sampled softmax: each negative sample is weighted by the inverse of its chance of being drawn."""

        def vectors_of(words: Tensor) -> Tensor:
            return nn.functional.embedding(torch.searchsorted(ids, words.contiguous()), vectors)

        is_word = run[1:] >= self._first_word
        wanted = run[1:][is_word]
        read, own, others = vectors_of(run[:-1]), vectors_of(wanted), vectors_of(negatives)
        with torch.autocast("cpu", torch.bfloat16, enabled=_HAS_BFLOAT16):
            expected = self.projection(self.lstm(read[..., :-1])[0][is_word])
            products = expected @ others[:, :-1].T
        right = (expected * own[:, :-1]).sum(dim=1) + own[:, -1] + self._offsets(wanted)
        wrong = products + (others[:, -1] + self._offsets(negatives))
        wrong.masked_fill_(wanted[:, None] == negatives, -1e4)
        return -torch.cat([right[:, None], wrong], dim=1).log_softmax(dim=1)[:, 0]

    def _offsets(self, words: Tensor) -> Tensor:
        return self.priors[words] - self._odds[words].log()

    @torch.no_grad()
    def weights(self) -> Weights:
        distinct, rows = self.parts.unique(dim=0, return_inverse=True)
        vectors = self.table[distinct].sum(dim=1)
        inputs, recurrent, *biases = self.lstm.parameters()
        tensors = (
            rows,
            vectors[:, :-1],
            vectors[rows, -1] + self.priors,
            inputs,
            recurrent,
            biases[0] + biases[1],
            self.projection.weight,
            self.projection.bias,
        )
        return Weights(*(tensor.detach().numpy() for tensor in tensors))


def _sampling_probabilities(frequencies: Array, first_word: int) -> Array:
    keenness = frequencies**0.75 * (np.arange(len(frequencies)) >= first_word)
    odds: Array = keenness / keenness.sum()
    for _ in range(20):
        odds = np.minimum(1, odds * _NEGATIVE_SAMPLES / odds.sum())
    return odds
