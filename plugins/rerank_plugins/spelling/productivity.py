"""How often each word opens or closes a compound of the vocabulary."""

from collections import Counter

import rerank
from rerank import Array
from rerank_plugins.spelling.forms import SHORTEST_PART
from rerank_plugins.spelling.habits import Habits, Joint

_ENDING = 2
"""The letters at a word's end that choose its joint."""
_SHORTEST_COMPOUND = 8
_FUNCTION_WORD, _SELDOM = 7.5, 3
"""A word that costs less, and is a part fewer times, is taken never to be one."""
_UNSEEN_JOINT = 0.1


class Productivity:
    """Splits each word, if it can, into the commonest two that are commoner than it, after Koehn and Knight."""

    def __init__(self, vocabulary: rerank.Vocabulary, costs: Array, habits: Habits) -> None:
        self.heads: Counter[str] = Counter()
        """First parts as they stand in compounds, with their linking letters."""
        self.tails: Counter[str] = Counter()
        self.capitalised: Counter[str] = Counter()
        """Of each tail's compounds, those that have a capital."""
        self._joints: Counter[tuple[str, Joint]] = Counter()
        self._endings: Counter[str] = Counter()
        self._all_joints = habits.joints()
        cost_of = dict(zip(vocabulary.keys, costs.tolist(), strict=True))
        self._function_words = {key for key, cost in cost_of.items() if cost < _FUNCTION_WORD}
        for key, spelling in zip(vocabulary.keys, vocabulary.spellings, strict=True):
            if len(key) >= _SHORTEST_COMPOUND and (splits := self._splits(key, cost_of)):
                self._count(key, spelling, *min(splits)[1:])

    def can_open(self, key: str) -> bool:
        return len(key) >= SHORTEST_PART and (key not in self._function_words or self.heads[key] >= _SELDOM)

    def can_close(self, key: str) -> bool:
        return len(key) >= SHORTEST_PART and (key not in self._function_words or self.tails[key] >= _SELDOM)

    def could_join(self, first: str, second: str) -> bool:
        """Whether two words could be a compound, as `kanel bulle` could, and `jag vill` could not."""
        return self.can_open(first) and self.can_close(second)

    def joint_share(self, key: str, joint: Joint) -> float:
        """How often a word that ends as this one does has that joint: `-ung` takes `s`."""
        ending = key[-_ENDING:]
        return (self._joints[ending, joint] + (_UNSEEN_JOINT if any(joint) else 1)) / (
            self._endings[ending] + 1
        )

    def _splits(self, key: str, cost_of: dict[str, float]) -> list[tuple[float, int, str, Joint]]:
        whole = cost_of[key]
        return [
            (cost_of[word] + last, cut, word, joint)
            for cut in range(SHORTEST_PART, len(key) - SHORTEST_PART + 1)
            if (last := cost_of.get(key[cut:], whole)) < whole
            for joint in self._all_joints
            if key.endswith(joint.link, 0, cut)
            and cost_of.get(word := key[: cut - len(joint.link)] + joint.lost, whole) < whole
            and len(word) >= SHORTEST_PART
        ]

    def _count(self, key: str, spelling: str, cut: int, word: str, joint: Joint) -> None:
        if key[:cut] not in self.heads:
            self._joints[word[-_ENDING:], joint] += 1
            self._endings[word[-_ENDING:]] += 1
        self.heads[key[:cut]] += 1
        self.tails[key[cut:]] += 1
        self.capitalised[key[cut:]] += spelling[0].isupper()
