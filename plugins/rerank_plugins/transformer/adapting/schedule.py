"""Adapting: one pass over a sample of the sources, with AdamW at a rate that falls to 0."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import torch

import rerank
from rerank_plugins.neural.training.checkpoints import Checkpoint
from rerank_plugins.neural.training.sources import treebank_lines
from rerank_plugins.transformer.adapting.examples import Document, Row, documents_of, packed, sample_examples
from rerank_plugins.transformer.adapting.network import LowRank, Network
from rerank_plugins.transformer.prompt import LONGEST, Prompter

_ROW = LONGEST + 8
_ROWS_PER_STEP = 4
_WARM_UP_STEPS = 15
_RATE = 1e-3
_RATE_FOR_MORE = 3e-4
"""For an adapter that is trained already, and is not to forget."""
_GATHERED = 8
"""How many times the wanted amount of text is read, to sample from."""


def gather_rows(
    corpus: rerank.Corpus, treebanks: Mapping[str, float], language: str, prompter: Prompter, pieces: int
) -> list[Row]:
    """About `pieces` of the sources and treebanks, each by its weight, shuffled."""
    sources: list[list[Document]] = [[] for _ in corpus.source_weights]
    for source, documents in corpus.map(_documents, "Gathering the adapter's text", _GATHERED * pieces):
        sources[source] += documents
    sources += [documents_of(treebank_lines(corpus.locate(name), language)) for name in treebanks]
    weights, rng = np.array([*corpus.source_weights, *treebanks.values()]), np.random.default_rng(0)
    examples = [
        example
        for documents, share in zip(sources, weights / weights.sum(), strict=True)
        for example in sample_examples(documents, share * pieces, prompter, rng)
    ]
    return packed([examples[at] for at in rng.permutation(len(examples))], prompter.opening, _ROW)


def adapt(model: Path, rows: list[Row], rank: int, start: LowRank | None) -> LowRank:
    """Train, going on from any checkpoint of the same model, text and start."""
    network = Network(model, rank, start)
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.98), weight_decay=0.0, fused=True)
    checkpoint = Checkpoint(f"adapter-{_digest(model, rows, network)}", network, optimiser)
    batches = [rows[at : at + _ROWS_PER_STEP] for at in range(0, len(rows), _ROWS_PER_STEP)]
    steps, warm_up = len(batches), min(_WARM_UP_STEPS, 1 + len(batches) // 10)
    for step in rerank.show_progress(
        range(checkpoint.restore(steps) + 1, steps + 1), "Adapting the transformer"
    ):
        pace = min(step / warm_up, (steps + 1 - step) / steps)
        optimiser.param_groups[0]["lr"] = pace * (_RATE_FOR_MORE if start else _RATE)
        optimiser.zero_grad()
        network.loss(batches[step - 1], np.random.default_rng(step)).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        checkpoint.save_if_due(step, last=step == steps)
    return network.low_rank()


def _documents(passage: rerank.Passage) -> tuple[int, list[Document]]:
    return passage.source, documents_of(passage.lines())


def _digest(model: Path, rows: list[Row], network: Network) -> str:
    with model.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256")
    for array in (
        *(row.targets for row in rows),
        *(each for pair in network.low_rank().values() for each in pair),
    ):
        digest.update(array.tobytes())
    return digest.hexdigest()[:16]
