"""How often each word opens or closes a compound of the vocabulary."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.spelling.forms import SHORTEST_PART
from rerank_plugins.spelling.habits import Habits, Joint

PartCounts = Mapping[str, Mapping[str, int]]

_ENDING = 2
"""The letters at a word's end that choose its joint."""
_SHORTEST_COMPOUND = 8
_FUNCTION_WORD, _SELDOM = 7.5, 3
"""A word that costs less, and is a part fewer times, is taken never to be one."""
_ABOVE_THE_MEDIAN = 3.0
"""It must be this much cheaper than most words too, since in a small vocabulary all cost little."""
_UNSEEN_JOINT = 0.1


class Productivity:
    def __init__(self, counts: PartCounts, vocabulary: rerank.Vocabulary, costs: Array) -> None:
        self.heads = Counter(counts.get("heads"))
        """First parts as they stand in compounds, with their linking letters."""
        self.tails = Counter(counts.get("tails"))
        self.capitalised = Counter(counts.get("capitalised"))
        """Of each tail's compounds, those that have a capital."""
        self._joints = Counter(counts.get("joints"))
        limit = min(_FUNCTION_WORD, float(np.median(costs)) - _ABOVE_THE_MEDIAN)
        self._function_words = {vocabulary.keys[at] for at in np.flatnonzero(costs < limit)}

    def can_open(self, key: str) -> bool:
        return len(key) >= SHORTEST_PART and (key not in self._function_words or self.heads[key] >= _SELDOM)

    def can_close(self, key: str) -> bool:
        return len(key) >= SHORTEST_PART and (key not in self._function_words or self.tails[key] >= _SELDOM)

    def could_join(self, first: str, second: str) -> bool:
        """Whether two words could be a compound, as `kanel bulle` could, and `jag vill` could not."""
        return self.can_open(first) and self.can_close(second)

    def is_regular(self, key: str) -> bool:
        """Whether a word is made of two long parts that each stand so in other compounds."""
        cuts = range(SHORTEST_PART + 1, len(key) - SHORTEST_PART)
        return any(key[:cut] in self.heads and key[cut:] in self.tails for cut in cuts)

    def joint_share(self, key: str, joint: Joint) -> float:
        """How often a word that ends as this one does has that joint: `-ung` takes `s`."""
        with_any, with_this = (self._joints[name] for name in _joint_names(key, joint))
        return (with_this + (_UNSEEN_JOINT if any(joint) else 1)) / (with_any + 1)


def count_parts(vocabulary: rerank.Vocabulary, costs: Array, habits: Habits) -> PartCounts:
    """Split each word that can be into the commonest two that are commoner than it, after Koehn and Knight.

    It takes about a second for 100,000 words, so training stores the answer.
    """
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    cost_of, joints = dict(zip(vocabulary.keys, costs.tolist(), strict=True)), habits.joints()
    for key, spelling in zip(vocabulary.keys, vocabulary.spellings, strict=True):
        if len(key) >= _SHORTEST_COMPOUND and (splits := _splits(key, cost_of, joints)):
            _, cut, word, joint = min(splits)
            if key[:cut] not in counts["heads"]:
                counts["joints"].update(_joint_names(word, joint))
            counts["heads"][key[:cut]] += 1
            counts["tails"][key[cut:]] += 1
            if vocabulary.language.capital_nouns and spelling[0].isupper():
                counts["capitalised"][key[cut:]] += 1
    return counts


def _splits(
    key: str, cost_of: Mapping[str, float], joints: list[Joint]
) -> list[tuple[float, int, str, Joint]]:
    whole = cost_of[key]
    return [
        (cost_of[word] + last, cut, word, joint)
        for cut in range(SHORTEST_PART, len(key) - SHORTEST_PART + 1)
        if (last := cost_of.get(key[cut:], whole)) < whole
        for joint in joints
        if key.endswith(joint.link, 0, cut)
        and cost_of.get(word := key[: cut - len(joint.link)] + joint.lost, whole) < whole
        and len(word) >= SHORTEST_PART
    ]


def _joint_names(key: str, joint: Joint) -> tuple[str, str]:
    """What a word's ending is counted under: with any joint, and with this one."""
    return key[-_ENDING:], f"{key[-_ENDING:]}-{joint.lost}+{joint.link}"
