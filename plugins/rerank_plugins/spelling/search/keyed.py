"""Walking a lexicon's graph by a keypad's keys."""

import functools
import heapq
import itertools

import rerank
from rerank_plugins.spelling.search.alphabet import UNIT, Alphabet
from rerank_plugins.spelling.search.dawg import Path
from rerank_plugins.spelling.search.nearest import Near, WeightedLexicon
from rerank_plugins.spelling.search.walk import BOUNDARY


class KeyedSearch:
    def __init__(self, lexicon: WeightedLexicon, alphabet: Alphabet, layout: rerank.Layout) -> None:
        self._graph, self._base = lexicon
        self._alphabet = alphabet
        self._key_of = {code: layout.key_for(letter) for letter, code in alphabet.codes.items()}
        self._steps = functools.lru_cache(1 << 9)(self._find_steps)

    def words(self, prefix: str, keys: str, longer: int) -> list[Near]:
        """The words that are a folded prefix and then the keys, and that many of the likeliest `longer` ones."""
        steps = self._steps(prefix, keys)
        found = [step for step in steps if step.letters[-1] == BOUNDARY]
        ahead = sorted(step for step in steps if longer and step.letters[-1] != BOUNDARY)
        most = len(found) + longer
        while ahead and len(found) < most:
            if (path := heapq.heappop(ahead)).letters[-1] == BOUNDARY:
                found.append(path)
            else:
                for step in self._graph.steps(path):
                    heapq.heappush(ahead, step)
        decode = self._alphabet.decode
        return [
            Near(decode(letters[:-1]), 0, self._base + units / UNIT, note) for units, letters, note in found
        ]

    def _find_steps(self, prefix: str, keys: str) -> list[Path]:
        """The paths that go one letter, or a word's end, beyond what was typed."""
        if keys:
            paths = [
                each for each in self._steps(prefix, keys[:-1]) if self._key_of[each.letters[-1]] == keys[-1]
            ]
        elif prefix:
            code = self._alphabet.codes.get(prefix[-1])
            paths = [each for each in self._steps(prefix[:-1], "") if each.letters[-1] == code]
        else:
            paths = [self._graph.root()]
        return list(itertools.chain.from_iterable(map(self._graph.steps, paths)))
