"""The noisy channel's error model: what it costs to type some letters in place of others."""

import itertools
import unicodedata
from collections.abc import Iterator, Mapping

import numpy as np

from rerank import Array
from rerank_plugins.spelling.habits import Habits
from rerank_plugins.spelling.search.alphabet import UNIT, Alphabet
from rerank_plugins.spelling.search.walk import BOUNDARY, Edits

Edit = tuple[str, str]
"""The letters meant, and those typed."""

LONGEST_EDIT = 4
_IMPOSSIBLE = 255
_FEWEST_MARKS = 4
"""An alphabet with fewer has them only by accident."""

_CHANGED, _DROPPED, _ADDED = 8.0, 4.5, 7.5
_MARK_CHANGED, _MARK_DROPPED, _MARK_ADDED = 5.0, 3.5, 5.0
_WITH_MARK = 0.5
_SWAPPED = 4.5
_NEIGHBOUR_HIT, _NEIGHBOUR_TOO = 6.0, 6.5
_DOUBLED, _UNDOUBLED = 5.0, 3.0
_ALIKE = 4.5
_ACCENT = 3.0
_APOSTROPHE_DROPPED = 2.0
_DIGIT_OR_SPACE_ADDED = 6.0


def usual_costs(alphabet: Alphabet, habits: Habits) -> dict[Edit, float]:
    """Each edit of one letter, and the longer ones that typists are known to make."""
    costs: dict[Edit, float] = {}
    for edit, cost in itertools.chain(_any_typos(alphabet.letters), _likely_typos(alphabet.letters, habits)):
        costs[edit] = min(cost, costs.get(edit, cost))
    return costs


def tabulate(costs: Mapping[Edit, float], alphabet: Alphabet) -> dict[str, Array]:
    """The costs as arrays. `singles` is a table by the letter meant and the letter typed, with 0 for none.

    The longer edits are in order of their two first letters, and then of cost.
    """
    size = alphabet.size
    singles = np.full((size, size), _IMPOSSIBLE, np.uint8)
    singles[BOUNDARY + 1 :, alphabet.other], singles[0, alphabet.other] = _CHANGED * UNIT, _ADDED * UNIT
    rules = []
    for edit, cost in costs.items():
        meant, typed = map(alphabet.encode, edit)
        if alphabet.other in meant + typed:
            continue
        if len(meant) <= 1 >= len(typed):
            singles[sum(meant), sum(typed)] = round(cost * UNIT)
        else:
            packed = (int.from_bytes(meant, "little"), int.from_bytes(typed, "little"))
            rules.append((meant[0] * size + typed[0], round(cost * UNIT), *packed))
    np.fill_diagonal(singles, 0)
    _, units, meant_column, typed_column = np.array(sorted(rules), np.uint32).reshape(-1, 4).T.copy()
    return {
        "singles": singles.ravel(),
        "costs": units.astype(np.uint8),
        "meant": meant_column,
        "typed": typed_column,
    }


def edits_from(table: Mapping[str, Array], alphabet: Alphabet) -> Edits:
    """The table with the indexes that the search needs, which are quicker to make than worth storing."""
    typed, size = table["typed"], alphabet.size
    first_letters = (table["meant"] & 255) * size + (typed & 255)
    indexes: dict[str, Array] = {
        "first_rule": np.searchsorted(first_letters, np.arange(size * size + 1)).astype(np.uint32),
        "lengths": np.searchsorted(256 ** np.arange(LONGEST_EDIT), typed, "right").astype(np.uint8),
        "is_mark": np.array([False, False, *map(_is_mark, alphabet.letters), False], np.uint8),
        "openers": _openers(table, first_letters, size),
    }
    with_mark = _WITH_MARK if indexes["is_mark"].sum() >= _FEWEST_MARKS else 0
    return Edits(size, round(_SWAPPED * UNIT), round(with_mark * UNIT), {**table, **indexes})


def _openers(table: Mapping[str, Array], first_letters: Array, size: int) -> Array:
    """By the letter typed and then by a cost: a bit for each letter meant, modulo 64, that can be had for it."""
    least = table["singles"].copy()
    np.minimum.at(least, first_letters, table["costs"])
    least = least.reshape(size, size)
    meant, typed = np.indices(least.shape)
    openers = np.zeros((size, _IMPOSSIBLE + 1), np.uint64)
    bits = np.uint64(1) << (meant % 64).astype(np.uint64)
    np.bitwise_or.at(openers, (typed, np.minimum(least, least[:, :1])), bits)
    return np.bitwise_or.accumulate(openers, axis=1).ravel()


def _any_typos(letters: str) -> Iterator[tuple[Edit, float]]:
    marks = set(filter(_is_mark, letters))
    bare = {letter: unicodedata.normalize("NFD", letter)[0] for letter in letters}
    for meant, typed in itertools.permutations(letters, 2):
        if meant in marks and typed in marks:
            yield (meant, typed), _MARK_CHANGED
        else:
            yield (meant, typed), _ACCENT if bare[meant] == bare[typed] else _CHANGED
    for letter in letters:
        yield (letter, ""), _MARK_DROPPED if letter in marks else _DROPPED
        yield ("", letter), _MARK_ADDED if letter in marks else _ADDED


def _likely_typos(letters: str, habits: Habits) -> Iterator[tuple[Edit, float]]:
    yield ("'", ""), _APOSTROPHE_DROPPED
    for letter in letters:
        if letter.isdigit() or letter == " ":
            yield ("", letter), _DIGIT_OR_SPACE_ADDED
        else:
            yield (letter, letter * 2), _DOUBLED
            yield (letter * 2, letter), _UNDOUBLED
    for pair in [*habits.neighbours(), *itertools.product(habits.above_space, " ")]:
        for meant, typed in filter(lambda keys: keys[0].isalpha(), itertools.permutations(pair)):
            yield (meant, typed), _NEIGHBOUR_HIT
            yield (meant, meant + typed), _NEIGHBOUR_TOO
            yield (meant, typed + meant), _NEIGHBOUR_TOO
    for group in habits.alike.split():
        for meant, typed in itertools.permutations(group.split(","), 2):
            yield (meant, typed), _ALIKE


def _is_mark(letter: str) -> bool:
    return unicodedata.category(letter).startswith("M")
