"""Lemmas by rewriting endings: the longest known ending of a word, with its tag, picks the rule."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from os.path import commonprefix

import numpy as np
from numpy.typing import NDArray

from rerank_parsers.words.spelling import find_id, text_id

# How many letters to cut from the end, and what to add.
Rule = tuple[int, str]

_UNCHANGED: Rule = (0, "")
_LONGEST_ENDING = 8


class Lemmatiser:
    """Lemmatises folded words. An ending is stored only if its rule differs from the next shorter one's."""

    def __init__(
        self, endings: NDArray[np.int32], rule_ids: NDArray[np.int32], rules: Sequence[Rule]
    ) -> None:
        self.endings = endings
        self.rule_ids = rule_ids
        self.rules = rules

    @classmethod
    def learn(cls, examples: Iterable[tuple[str, int, str]]) -> "Lemmatiser":
        """Learn from (word, tag, lemma). Each word votes once, as unseen words resemble the rare ones."""
        lemmas: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
        for word, tag, lemma in examples:
            lemmas[word, tag][lemma] += 1
        votes: dict[str, Counter[Rule]] = defaultdict(Counter)
        for (word, tag), counts in lemmas.items():
            lemma = counts.most_common(1)[0][0]
            shared = len(commonprefix([word, lemma]))  # noqa: RUF071 (these are not paths)
            rule = (len(word) - shared, lemma[shared:])
            for length, ending in _endings(word, tag):
                # A rule that would cut more than the ending votes for leaving words alone.
                votes[ending][rule if rule[0] <= length else _UNCHANGED] += 1
        stored: dict[int, Rule] = {}
        for word, tag in lemmas:
            inherited = _UNCHANGED
            for _, ending in _endings(word, tag):
                rule, support = votes[ending].most_common(1)[0]
                # One irregular word must not set the rule for all that end like it.
                if support > votes[ending][inherited] and (support > 1 or ending == _whole(word, tag)):
                    stored[text_id(ending)] = inherited = rule
        rules = {rule: number for number, rule in enumerate(sorted(set(stored.values())))}
        endings = sorted(stored)
        return cls(
            np.array(endings, np.int32), np.array([rules[stored[e]] for e in endings], np.int32), [*rules]
        )

    def lemma(self, word: str, tag: int) -> str:
        endings = self.endings.data
        for _, ending in reversed([*_endings(word, tag)]):
            if (place := find_id(endings, text_id(ending))) >= 0:
                cut, addition = self.rules[self.rule_ids[place]]
                return word[: len(word) - cut] + addition or word
        return word


def _endings(word: str, tag: int) -> Iterator[tuple[int, str]]:
    """Ever longer endings with their lengths, and last the whole word, which is marked as such."""
    for length in range(min(len(word), _LONGEST_ENDING) + 1):
        yield length, f"{tag}-{word[len(word) - length :]}"
    yield len(word), _whole(word, tag)


def _whole(word: str, tag: int) -> str:
    return f"{tag}={word}"
