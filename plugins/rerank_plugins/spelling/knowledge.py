"""What a model's spelling file holds.

    singles, meant, typed, costs   the error model, as search/errors.py tabulates it
    letters, links                 the graph of the rare words, which the vocabulary lacks
    slips                          the ids of the vocabulary's misspellings
    word_costs                     by id, from the text and the lists together; only with lists or rare words
    hyphenated, variants           lines of UTF-8, as training/hyphenated.py and training/varieties.py write them
    parts                          deflated JSON: how often each word is a part of a compound
    gram_*, word_count             only for the paper's method

Its details are the alphabet, the endings, and how many words were listed and weeded.
"""

import json
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from rerank import Array
from rerank_plugins.spelling.search.alphabet import Alphabet
from rerank_plugins.spelling.search.dawg import Dawg
from rerank_plugins.spelling.search.errors import Edit, tabulate

Knowledge = tuple[dict[str, Array], dict[str, Any]]


def untrained(alphabet: Alphabet, costs: Mapping[Edit, float]) -> Knowledge:
    """An error model, and no words but the vocabulary's."""
    arrays = tabulate(costs, alphabet) | Dawg.of([], np.zeros(0), alphabet)._asdict()
    return arrays | {"slips": np.zeros(0, np.uint32)}, {"alphabet": alphabet.letters, "endings": {}}


def as_array(lines: Sequence[str]) -> Array:
    return np.frombuffer("\n".join(lines).encode(), np.uint8)


def lines_in(knowledge: Knowledge | None, name: str) -> list[str]:
    """What `as_array` stored under a name, if anything."""
    return knowledge[0][name].tobytes().decode().splitlines() if knowledge and name in knowledge[0] else []


def deflated(value: object) -> Array:
    return np.frombuffer(
        zlib.compress(json.dumps(value, ensure_ascii=False, sort_keys=True).encode(), 9), np.uint8
    )


def inflated(array: Array) -> Any:
    try:
        return json.loads(zlib.decompress(array.tobytes()))
    except zlib.error as error:
        raise ValueError("the array is not deflated") from error


def check_bounds(arrays: Mapping[str, Array], alphabet: Alphabet, words: int) -> None:
    """Raise `ValueError` if the walk, which checks no bounds, could leave these arrays."""
    rules = (len(arrays["costs"]),)
    shapes = {
        "singles": (alphabet.size**2,),
        "meant": rules,
        "typed": rules,
        "links": (len(arrays["letters"]),),
    }
    shapes |= {"word_costs": (words,)} if "word_costs" in arrays else {}
    types = dict.fromkeys(("singles", "costs", "letters", "word_costs"), np.uint8)
    if (
        any(arrays[name].dtype != types.get(name, np.uint32) for name in (*shapes, "costs", "letters"))
        or any(arrays[name].shape != shape for name, shape in shapes.items())
        or alphabet.size > 256
        or max(arrays[name].view(np.uint8).max(initial=0) for name in ("meant", "typed", "letters"))
        >= alphabet.size
        or not Dawg(arrays["letters"], arrays["links"]).is_sound()
    ):
        raise ValueError("the spelling file's arrays do not fit together")
