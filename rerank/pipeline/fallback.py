"""The weights to rank by when a scorer is late.

A folder that extends a model may have moved the base's weights to make room for the scorers that it adds.
Without those scorers, the base's own weights make the better list.
"""

import itertools
from collections.abc import Collection, Mapping, Sequence

from rerank.model.manifest import Weights


def weights_without(
    late: Collection[str], weights: Mapping[str, float], stored: Sequence[Weights]
) -> Weights:
    """The weights in use, with those put back that were moved for scorers which are all late.

    `stored` has the model's weights, then its base's, and so on. A weight that the caller has changed stays.
    """
    kept = dict(weights)
    for own, base in itertools.pairwise(stored):
        added = {name for name in own if own[name] and not base.get(name)}
        if added and all(name in late or name not in kept for name in added) and not added.isdisjoint(late):
            kept |= {name: base[name] for name in base if name in kept and kept[name] == own.get(name)}
    return {name: 0.0 if name in late else weight for name, weight in kept.items()}
