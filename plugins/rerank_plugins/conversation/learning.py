"""Word vectors of topic: a truncated SVD of positive pointwise mutual information (Levy and Goldberg)."""

import functools

import numpy as np
from scipy import sparse

import rerank
from rerank import Array

_TOKENS = 12_000_000
_SENTENCES_TOGETHER = 3
_SMOOTHING = 0.75
_RAREST_PAIR = 2


def learn_vectors(corpus: rerank.Corpus, words: Array, size: int, dimensions: int) -> Array:
    """[word, dimension], of length 1 or 0: close for those of `words` that stand in neighbouring sentences."""
    count = functools.partial(_count_together, words, size)
    together = sparse.coo_array(sum(corpus.map(count, "Counting words that go together", _TOKENS)))
    row, column, counts = together.row, together.col, together.data * (together.row != together.col)
    totals = np.bincount(row, counts, len(words)) + 1
    as_context = totals**_SMOOTHING / np.sum(totals**_SMOOTHING)
    association = np.log(np.maximum(counts / totals[row] / as_context[column], 1)) * (counts >= _RAREST_PAIR)
    matrix = sparse.csr_array((association.astype(np.float32), (row, column)), together.shape)
    matrix.eliminate_zeros()
    svd = rerank.import_extra("sklearn.utils.extmath", "train").randomized_svd
    left, strengths, _ = svd(matrix, dimensions, n_iter=4, random_state=0)
    vectors = left * np.sqrt(strengths)
    vectors -= vectors.mean(axis=0)
    vectors[np.diff(matrix.indptr) == 0] = 0
    unit: Array = vectors / np.linalg.norm(vectors, axis=1, keepdims=True).clip(1e-9)
    return unit


def _count_together(words: Array, size: int, passage: rerank.Passage) -> sparse.csr_array:
    columns = np.full(size, -1)
    columns[words] = np.arange(len(words))
    column, sentence = columns[passage.ids()], np.cumsum(passage.places() == 0)
    # Where no blank line parts documents, the lines may be shuffled.
    group = sentence // (1 if all(passage.lines()) else _SENTENCES_TOGETHER)
    found = column >= 0
    shape = (int(group.max(initial=0)) + 1, len(words))
    present = sparse.csr_array(
        (np.ones(found.sum(), np.float32), (group[found], column[found])), shape
    ).sign()
    return present.T @ present
