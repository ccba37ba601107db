"""Learning the error model from pairs of a word and its misspelling, as edits of substrings (Brill and Moore)."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping

import rerank
from rerank_plugins.spelling.search.alphabet import END
from rerank_plugins.spelling.search.errors import LONGEST_EDIT, Edit

_MOST_EDITS = 4
"""A pair that is further apart is another word, and not a misspelling."""
_USUAL_WEIGHT = 3000
"""The usual cost of a one-letter edit counts for as much as this many sightings of the letter."""
_FEWEST, _DISCOUNT, _PSEUDO_COUNT = 2, 0.7, 10
"""A longer edit must be seen twice. It loses some of its count, and its letters gain some sightings."""
_TEMPER, _PER_EDIT = 0.8, 0.9
"""On held-out pairs, the counts alone make cheap edits too cheap, and dear ones too dear."""


def learned_costs(pairs: Collection[Edit], usual: Mapping[Edit, float]) -> dict[Edit, float]:
    """The `usual` costs, moved towards what the pairs show, and the longer edits that they show."""
    made: Counter[Edit] = Counter()
    chances: Counter[str] = Counter()
    for meant, typed in pairs:
        steps = _aligned(END + meant + END, END + typed + END)
        if sum(one != other for one, other in steps) <= _MOST_EDITS:
            made.update(_edits(steps))
            chances.update(_stretches(END + meant + END))
    costs = dict(usual)
    for edit, cost in usual.items():
        if _is_single(edit):
            share = (made[edit] + _USUAL_WEIGHT * math.exp(-cost)) / (chances[edit[0]] + _USUAL_WEIGHT)
            costs[edit] = -math.log(share)
    for edit, count in made.items():
        if all(edit) and not _is_single(edit) and count >= _FEWEST:
            cost = -math.log((count - _DISCOUNT) / (chances[edit[0]] + _PSEUDO_COUNT))
            costs[edit] = min(cost, usual.get(edit, cost))
    return {edit: _PER_EDIT + _TEMPER * cost for edit, cost in costs.items()}


def _aligned(meant: str, typed: str) -> list[Edit]:
    """A step for each letter that is kept, changed, dropped or added."""
    distance = rerank.import_extra("rapidfuzz.distance", "train").Levenshtein
    steps: list[Edit] = []
    for kind, start, end, first, last in distance.opcodes(meant, typed):
        if kind == "insert":
            steps += [("", letter) for letter in typed[first:last]]
        elif kind == "delete":
            steps += [(letter, "") for letter in meant[start:end]]
        else:
            steps += zip(meant[start:end], typed[first:last], strict=True)
    return steps


def _edits(steps: list[Edit]) -> Iterator[Edit]:
    for start in range(len(steps)):
        meant = typed = ""
        for one, other in steps[start : start + LONGEST_EDIT]:
            meant, typed = meant + one, typed + other
            if meant != typed:
                yield meant, typed


def _stretches(word: str) -> Iterator[str]:
    for start in range(len(word)):
        yield from (word[start:end] for end in range(start, min(start + LONGEST_EDIT, len(word)) + 1))


def _is_single(edit: Edit) -> bool:
    return max(map(len, edit)) == 1
