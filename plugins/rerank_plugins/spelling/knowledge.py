"""What a model's spelling file holds.

    singles, meant, typed, costs   the error model, as search/errors.py tabulates it
    letters, links                 the graph of the rare words, which the vocabulary lacks
    slips                          the ids of the vocabulary's misspellings
    word_costs                     by id, from the text and the lists together; only with lists or rare words
    gram_*, word_count             only for the paper's method

Its details are the alphabet, the endings, and how many words were listed and weeded.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rerank_plugins.spelling.search.alphabet import Alphabet, Array
from rerank_plugins.spelling.search.errors import Edit, tabulate
from rerank_plugins.spelling.search.graph import Graph

Knowledge = tuple[dict[str, Array], dict[str, Any]]


def untrained(alphabet: Alphabet, costs: Mapping[Edit, float]) -> Knowledge:
    """An error model, and no words but the vocabulary's."""
    arrays = tabulate(costs, alphabet) | Graph.of([], np.zeros(0), alphabet)._asdict()
    return arrays | {"slips": np.zeros(0, np.uint32)}, {"alphabet": alphabet.letters, "endings": {}}
