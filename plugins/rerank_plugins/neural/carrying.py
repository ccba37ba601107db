"""Carrying a trained network over to another vocabulary, word by word, with no more training."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

import rerank
from rerank import Array

_ENDING_LETTERS = 3


def carried_over(model: str, host: rerank.Host) -> dict[str, Array]:
    """The arrays of another model's network, for the host's vocabulary.

    A word keeps its own vector. A new one takes the vector that rare words of its shape and ending share,
    and each word on a shared vector gets its bias from the new n-gram's frequency.
    """
    if not (file := rerank.find_model(model, "neural.safetensors")).exists():
        raise rerank.RerankError(f"{model} has no network to carry over. Name a model that has one.")
    arrays, old = (
        rerank.load_arrays(file)[0],
        rerank.Vocabulary.load(rerank.find_model(model, "vocabulary.txt"), host.language),
    )
    new, old_rows = host.vocabulary, arrays["rows"].astype(int)
    shared = np.bincount(old_rows) > 1
    sharers: dict[object, Counter[int]] = defaultdict(Counter)
    for spelling, row in zip(old.spellings, old_rows.tolist(), strict=True):
        for kind in _kinds(spelling) if shared[row] else ():
            sharers[kind][row] += 1

    def row_for(spelling: str) -> int:
        return next((sharers[kind].most_common(1)[0][0] for kind in _kinds(spelling) if kind in sharers), 0)

    was = np.array(list(map(old.id_of, new.keys)))
    is_new = (was == 0) & (np.arange(len(new)) > 0)
    rows, biases = old_rows[was], arrays["word_biases"][was].astype(float)
    rows[is_new] = [row_for(new.spellings[at]) for at in np.flatnonzero(is_new)]
    log_frequencies = np.log(host.ngram.frequencies().clip(1e-12))
    offsets = biases - log_frequencies
    for row in np.unique(rows[is_new | shared[rows]]):
        alike = (rows == row) & ~is_new
        moved = (rows == row) & (is_new | shared[row])
        biases[moved] = log_frequencies[moved] + np.median(offsets[alike if alike.any() else ~is_new])
    used, rows = np.unique(rows, return_inverse=True)
    vectors = {name: arrays[name][used] for name in ("vectors", "vectors_scales")}
    return {
        **arrays,
        **vectors,
        "rows": rows.astype(arrays["rows"].dtype),
        "word_biases": biases.astype(np.float16),
    }


def _kinds(spelling: str) -> Iterator[object]:
    """What a word has in common with others, from the most telling to the least."""
    shape = spelling[:1].isupper(), spelling.isupper()
    yield from ((shape, spelling[-size:].lower()) for size in (_ENDING_LETTERS, 1))
    yield shape
