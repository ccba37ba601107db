"""The one weight fitter: conditional maximum likelihood over recorded lists, or the thesis's grid search."""

import itertools
import math
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

import numpy as np

from rerank.contract.registry import Registry
from rerank.errors import RerankError
from rerank.evaluation.recording import Column, Recording
from rerank.model.arrays import Array
from rerank.model.manifest import Manifest, MixName, Weights
from rerank.progress import show_progress
from rerank.text.documents import open_document
from rerank.text.formats.table import TREEBANK
from rerank.text.reader import files_at, left_out_if_unread
from rerank.training.newton import minimise

MOST_WORDS = 20_000
"""Of a dev text, spread evenly over it."""
GRID_STEPS = 10

_TREEBANK_TEXT = "# text = "
_MOST_GRID_POINTS = 5000
_PULL_TO_GIVEN = 2.0
"""An L2 penalty in nats, so that a short dev text moves the weights little."""


def read_tuning_lines(paths: Iterable[Path], language: str) -> list[str]:
    """The files' lines; of a CoNLL-U file, the sentences as its comments give them."""
    lines: list[str] = []
    for path in paths:
        for file in files_at(path):
            with left_out_if_unread(file, path), open_document(file, None, language) as document:
                raw = document.source.lines() if document.format is TREEBANK else ()
                texts = [line.removeprefix(_TREEBANK_TEXT) for line in raw if line.startswith(_TREEBANK_TEXT)]
                lines += texts or document.lines()
    return lines


def free_names(manifest: Manifest, registry: Registry, fixed: Collection[str] | None = None) -> list[str]:
    """The scorers whose weights are fitted: all but the `fixed`, or by default those that declare themselves so."""
    kinds = {name: manifest.component(name).kind for name in manifest.weights["keyboard"]}
    if fixed is None:
        fixed = [
            name for name, kind in kinds.items() if registry.entry(kind, "scorer", "generator").fixed_weight
        ]
    return [name for name in kinds if name not in fixed]


def fit_weights(
    lists: Recording,
    columns: Mapping[str, Column],
    given: Weights,
    mix: MixName,
    grid_steps: int | None = None,
    words: Array | None = None,
) -> Weights:
    """New values for the `given` weights. They stay if the text offers no choice to learn from.

    `words` is a mask of the text's words, to which the likelihood is confined.
    """
    used = (lists.arrays["size"] > 1) & (True if words is None else words[lists.arrays["word"]])
    if not used.any():
        return given
    fitted = (
        _search(lists, columns, list(given), grid_steps)
        if grid_steps
        else _likeliest(lists, used, columns, given, mix)
    )
    return dict(zip(given, fitted.round(3).tolist(), strict=True))


def require_searchable(scorers: int, steps: int) -> None:
    if math.comb(steps + scorers - 1, scorers - 1) > _MOST_GRID_POINTS:
        raise RerankError(f'The grid is too large for {scorers} scorers. Use the method "learned".')


def _search(lists: Recording, columns: Mapping[str, Column], names: list[str], steps: int) -> Array:
    """Try every way to share a total weight of 1 in equal steps, for the fewest key presses."""
    slots = steps + len(names) - 1
    require_searchable(len(names), steps)
    cuts = list(itertools.combinations(range(slots), len(names) - 1))[::-1]
    grid = [(np.diff([-1, *cut, slots]) - 1) / steps for cut in cuts]

    def presses(weights: Array) -> float:
        return float(
            lists.typist.counts(lists.trace(columns, dict(zip(names, weights, strict=True))))["keys"].sum()
        )

    best: Array = min(show_progress(grid, "Searching the grid"), key=presses)
    return best


def _likeliest(
    lists: Recording, used: Array, columns: Mapping[str, Column], given: Weights, mix: MixName
) -> Array:
    """The weights, none negative, that make the wanted words likeliest in their lists. The first keeps its own."""
    sizes, starts = lists.arrays["size"], np.array(lists.starts[:-1])
    owner = np.repeat(np.arange(len(sizes)), sizes)
    contends = (lists.arrays["showable"] == np.arange(len(owner)) - starts[owner] + 1) & used[owner]
    shares = np.column_stack([columns[name].shares[contends] for name in given])
    of_wanted = shares[(lists.arrays["showable"] == lists.arrays["wanted"][owner])[contends]]
    _, starts, owner = np.unique(owner[contends], return_index=True, return_inverse=True)
    column_sums, start = np.add.reduceat(shares, starts), np.array(list(given.values()))

    def loss_and_gradient(weights: Array) -> tuple[float, Array]:
        if mix == "linear":
            own, total = of_wanted @ weights + 1e-12, column_sums @ weights + 1e-12
            loss = np.log(total / own).sum()
            gradient = (column_sums / total[:, None] - of_wanted / own[:, None]).sum(axis=0)
        else:
            scores = np.einsum("cs,s->c", shares, weights)
            tops = np.maximum.reduceat(scores, starts)
            odds = np.exp(scores - tops[owner])
            totals = np.add.reduceat(odds, starts)
            loss = (np.log(totals) + tops - of_wanted @ weights).sum()
            gradient = np.einsum("c,cs->s", odds / totals[owner], shares) - of_wanted.sum(axis=0)
        pull = _PULL_TO_GIVEN * (weights - start)
        return float(loss + pull @ (weights - start) / 2), gradient + pull

    weights = minimise(loss_and_gradient, start, lower=np.array([1e-3] + [0.0] * (len(start) - 1)))
    return weights * float((start[0] or 1) / weights[0])
