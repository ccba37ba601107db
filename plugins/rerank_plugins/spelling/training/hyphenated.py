"""Choosing the hyphenated words that are offered whole. The tokeniser reads each as its parts."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import rerank

_FEWEST_USES, _FEWEST_SOURCES = 4, 2
_MOST_WORDS = 4000
_LISTED_USES = 20


def hyphenated_in(sentence: Sequence[rerank.Token]) -> Iterator[str]:
    """Those that do not open the sentence, whose capital would tell nothing."""
    parts: list[str] = []
    for at, token in enumerate(sentence):
        if (
            token.key == "-"
            and 1 < at < len(sentence) - 1
            and sentence[at - 1].is_word
            and sentence[at + 1].is_word
        ):
            if parts or sentence[at - 2].key != "-":
                parts += [sentence[at + 1].text] if parts else [sentence[at - 1].text, sentence[at + 1].text]
        elif parts and sentence[at - 1].key != "-":
            yield "-".join(parts)
            parts = []
    if parts:
        yield "-".join(parts)


class HyphenatedCounts:
    def __init__(self, host: rerank.Host) -> None:
        self._host = host
        self._spellings: dict[str, Counter[str]] = defaultdict(Counter)
        self._sources: dict[str, set[int]] = defaultdict(set)
        self._listed: dict[str, str] = {}

    def add_text(self, source: int, counts: Counter[str]) -> None:
        for spelling, count in counts.items():
            key = self._host.language.fold(spelling)
            self._spellings[key][spelling] += count
            self._sources[key].add(source)

    def add_listed(self, spellings: Iterable[str]) -> None:
        self._listed |= {self._host.language.fold(spelling): spelling for spelling in spellings}

    def lines(self, text_size: int, uses_of: Counter[str]) -> list[str]:
        """Lines of a word's letters alone, its spelling, and its cost in nats; in order of the first.

        `uses_of` counts plain words: a word that is as often written closed needs no hyphen.
        """
        uses = {
            key: counts.total()
            for key, counts in self._spellings.items()
            if counts.total() >= _FEWEST_USES
            and len(self._sources[key]) >= _FEWEST_SOURCES
            and self._is_word(key)
        }
        uses = {key: uses[key] for key in sorted(uses, key=lambda key: -uses[key])[:_MOST_WORDS]}
        uses |= {key: uses.get(key, 0) + _LISTED_USES for key in filter(self._is_word, self._listed)}
        lines = []
        for key, count in uses.items():
            letters = key.replace("-", "").replace("'", "")
            if not self._host.vocabulary.id_of(letters) or uses_of[letters] < count:
                spelling = self._listed.get(key) or self._spellings[key].most_common(1)[0][0]
                lines.append(f"{letters} {spelling} {math.log(text_size / count):.0f}")
        return sorted(lines)

    def _is_word(self, key: str) -> bool:
        """Whether its parts are known, and it is no stammer such as I-I or th-the."""
        parts = key.split("-")
        stammers = parts[1].startswith(parts[0]) and (len(parts[0]) < 3 or parts[0] != parts[1])
        return not stammers and all(map(self._host.vocabulary.id_of, parts))
