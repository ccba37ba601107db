"""The Llama architecture in torch, with a GGUF file's weights frozen, and low-rank matrices beside some."""

import re
from collections.abc import Sequence
from pathlib import Path

import gguf
import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

import rerank
from rerank_plugins.transformer.adapting.examples import Row

ARCHITECTURE = "llama"
_ADAPTED = ("attn_v", "attn_output", "ffn_up", "ffn_down")
"""llama.cpp pays for each adapted matrix at every piece, so few have a high rank, and not all a low one."""
_COMMON = 4096
"""The first pieces of a vocabulary are its commonest, and are in every softmax."""
_SAMPLED = 0.1
_KNOWN_TENSOR = re.compile(
    r"(token_embd|output|output_norm|rope_freqs|blk\.\d+\.(attn_(q|k|v|output|norm)|ffn_(gate|up|down|norm)))\.weight"
)

LowRank = dict[str, tuple[rerank.Array, rerank.Array]]
"""By a matrix's name, A and B, whose product B @ A is added to it."""


class Network(nn.Module):
    def __init__(self, path: Path, rank: int, start: LowRank | None = None) -> None:
        super().__init__()
        file = gguf.GGUFReader(path)
        if file.fields["general.architecture"].contents() != ARCHITECTURE or not all(
            _KNOWN_TENSOR.fullmatch(tensor.name) for tensor in file.tensors
        ):
            raise rerank.RerankError(
                f"Only a plain Llama architecture can be adapted, which {path.name} is not. "
                "Use it as it is, or give the option adapter a file that another tool trained."
            )
        self._type = torch.bfloat16 if torch.ops.mkldnn._is_mkldnn_bf16_supported() else torch.float32
        self._frozen = {
            tensor.name.removesuffix(".weight"): torch.tensor(
                gguf.dequantize(tensor.data, tensor.tensor_type),
                dtype=self._type if len(tensor.shape) > 1 else torch.float32,
            )
            for tensor in file.tensors
        }
        self.output = self._frozen.get("output", self._frozen["token_embd"])
        setting = {name.removeprefix(f"{ARCHITECTURE}."): field for name, field in file.fields.items()}
        self._layers = setting["block_count"].contents()
        self._epsilon = setting["attention.layer_norm_rms_epsilon"].contents()
        self._head_size = len(self._frozen["blk.0.attn_q"]) // setting["attention.head_count"].contents()
        base = setting["rope.freq_base"].contents() if "rope.freq_base" in setting else 1e4
        exponents = torch.arange(0, self._head_size, 2) / self._head_size
        self._frequencies = base**-exponents / self._frozen.get("rope_freqs", 1.0)
        low_rank = start or self._fresh(rank)
        self._index = {name: at for at, name in enumerate(low_rank)}
        self.down = nn.ParameterList(torch.tensor(a) for a, _ in low_rank.values())
        self.up = nn.ParameterList(torch.tensor(b) for _, b in low_rank.values())

    def low_rank(self) -> LowRank:
        return {
            name: (self.down[at].detach().numpy(), self.up[at].detach().numpy())
            for name, at in self._index.items()
        }

    def loss(self, rows: Sequence[Row], rng: np.random.Generator) -> Tensor:
        """The mean surprisal of the rows' targets in nats, by a sampled softmax."""
        targets = np.concatenate([row.targets for row in rows])
        odds = np.full(len(self.output), _SAMPLED)
        odds[:_COMMON] = odds[targets] = 1
        sample = np.flatnonzero(rng.random(len(odds)) < odds)
        logits = functional.linear(self(rows), self.output[sample]) - torch.tensor(odds[sample]).log().float()
        return functional.cross_entropy(logits, torch.from_numpy(np.searchsorted(sample, targets)))

    def forward(self, rows: Sequence[Row]) -> Tensor:
        """[target, dimension]: the states whose products with `output` are the logits."""
        pieces, positions, examples = (
            torch.from_numpy(np.stack(each)) for each in list(zip(*rows, strict=True))[:3]
        )
        visible = ((examples[:, :, None] == examples[:, None]) | (examples[:, None] == 0)).tril()
        mask = torch.where(visible, 0, -torch.inf).to(self._type)[:, None, None]
        angles = positions[:, None, :, None] * self._frequencies
        rotations = torch.polar(torch.ones_like(angles), angles)
        state = self._frozen["token_embd"][pieces].float()
        for layer in range(self._layers):
            state = state + self._attention(f"blk.{layer}.attn", state, rotations, mask)
            state = state + self._feed_forward(f"blk.{layer}.ffn", state)
        predictors = torch.cat([own[row.predictors] for own, row in zip(state, rows, strict=True)])
        return self._normalised("output", predictors)

    def _attention(self, name: str, state: Tensor, rotations: Tensor, mask: Tensor) -> Tensor:
        inputs = self._normalised(name, state)
        query, key, value = (
            self._product(f"{name}_{part}", inputs).unflatten(-1, (-1, self._head_size)).transpose(1, 2)
            for part in "qkv"
        )
        # Written out, this is three times as fast on a CPU as torch's own in bfloat16.
        grouped = _rotated(query, rotations / self._head_size**0.5).unflatten(1, (key.shape[1], -1))
        scores = (grouped.flatten(2, 3) @ _rotated(key, rotations).mT).view(*grouped.shape[:-1], -1) + mask
        mixed = (scores.softmax(-1).flatten(2, 3) @ value).view(query.shape)
        return self._product(f"{name}_output", mixed.transpose(1, 2).flatten(2))

    def _feed_forward(self, name: str, state: Tensor) -> Tensor:
        inputs = self._normalised(name, state)
        gate, up = (self._product(f"{name}_{part}", inputs) for part in ("gate", "up"))
        return self._product(f"{name}_down", functional.silu(gate) * up)

    def _normalised(self, name: str, state: Tensor) -> Tensor:
        scale = torch.rsqrt(state.square().mean(-1, keepdim=True) + self._epsilon)
        return (state * scale * self._frozen[f"{name}_norm"]).to(self._type)

    def _product(self, name: str, inputs: Tensor) -> Tensor:
        outputs = functional.linear(inputs, self._frozen[name])
        if (at := self._index.get(name)) is None:
            return outputs
        narrow = functional.linear(inputs, self.down[at].to(self._type))
        return outputs + functional.linear(narrow, self.up[at].to(self._type))

    def _fresh(self, rank: int) -> LowRank:
        """Matrices that as yet add nothing. The lowest third of the layers has none, and so needs no gradients."""
        rng = np.random.default_rng(0)
        layers = range(self._layers // 3, self._layers)
        names = [f"blk.{layer}.{part}" for layer in layers for part in _ADAPTED]
        shapes = {name: self._frozen[name].shape for name in names}
        return {
            name: (
                (rng.uniform(-1, 1, (rank, inputs)) / inputs**0.5).astype(np.float32),
                np.zeros((outputs, rank), np.float32),
            )
            for name, (outputs, inputs) in shapes.items()
        }


def _rotated(heads: Tensor, rotations: Tensor) -> Tensor:
    """Rotary position embedding. GGUF orders a Llama's weights so that neighbouring dimensions are the pairs."""
    pairs = torch.view_as_complex(heads.float().unflatten(-1, (-1, 2)))
    return torch.view_as_real(pairs * rotations).flatten(-2).to(heads.dtype)
