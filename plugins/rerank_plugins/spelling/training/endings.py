"""Finding the endings that turn many of a lexicon's words into others."""

import math
from collections import Counter
from collections.abc import Sequence

from rerank_plugins.spelling.forms import SHORTEST_PART, Endings

_LONGEST = 12
_MOST_WORDS_READ = 100_000
_FEWEST_SIGHTINGS = 12


def common_endings(keys: Sequence[str], stem_ends: Sequence[str]) -> Endings:
    """The cost of each common ending: less, the more of the words that could take it are listed with it."""
    known, sample = set(keys), keys[:: 1 + len(keys) // _MOST_WORDS_READ]
    seen = Counter(
        (lost, key[cut:])
        for key in (sample if stem_ends else ())
        for cut in range(max(SHORTEST_PART, len(key) - _LONGEST), len(key))
        for lost in stem_ends
        if key[:cut] + lost in known and not (lost and key.startswith(lost[0], cut))
    )
    could = {lost: sum(key.endswith(lost) for key in sample) for lost in stem_ends}
    endings: Endings = {}
    for (lost, gained), count in seen.items():
        if count >= _FEWEST_SIGHTINGS:
            endings.setdefault(lost, {})[gained] = round(math.log(max(could[lost], count) / count), 1)
    return endings
