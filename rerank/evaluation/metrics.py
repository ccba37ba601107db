"""Each figure as a function of summed counts, so that it can be worked out again for any resample."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from rerank.evaluation.typist import TOP_PLACES, ModeName
from rerank.model.arrays import Array

Sums = Mapping[str, Array]
Formula = Callable[[Sums, Sums], Array]
"""Of a system's sums and its baseline's."""

HIGHER, LOWER, NEITHER = 1, -1, 0

RULES = {
    "words": "Runs of letters and marks with inner apostrophes, in NFC. Case is ignored. Each line starts afresh.",
    "keyboard": "k suggestions before each letter. A pick costs 1 and adds the space; typing, the length + 1.",
    "keypad": "A press for each letter and for each step down the list. Words that no list has are left out.",
    "completions": "As keypad, with a pick where presses + steps are fewest, among the first k; else length + k.",
    "vocabulary": "The mix is normalised over all the model's words. Unknown words are left out.",
    "statistics": "95% percentile intervals and two-sided paired bootstrap tests, resampling the test lines.",
}


class Metric(NamedTuple):
    title: str
    formula: Formula | None
    """None for what is measured, not counted."""
    better: int = NEITHER
    decimals: int = 2
    unit: str = "%"


def _share(part: str, whole: str) -> Formula:
    return lambda own, _: 100 * own[part] / own[whole]


def _savings(keys: str) -> Formula:
    return lambda own, _: 100 * (1 - own[keys] / own["unaided"])


def _per_letter(keys: str) -> Formula:
    return lambda own, _: own[keys] / own["letters"]


def _cut_in(cost: Callable[[Sums], Array]) -> Formula:
    return lambda own, baseline: 100 * (1 - cost(own) / cost(baseline))


def _kspc(sums: Sums) -> Array:
    kspc: Array = sums["keys"] / sums["letters"]
    return kspc


def _ranking(among: str) -> dict[str, Metric]:
    tops = {f"top{top}": Metric(f"top {top}", _share(f"top{top}", among), HIGHER) for top in TOP_PLACES}
    return tops | {"mrr": Metric("MRR", lambda own, _: own["reciprocal_rank"] / own[among], HIGHER, 4, "")}


_KSPC = Metric("KSPC", _per_letter("keys"), LOWER, 4, "")
_KSPC_DECREASE = Metric("KSPC decrease", _cut_in(_kspc), HIGHER)
_UNKNOWN = {"unknown": Metric("unknown", lambda own, _: 100 * (1 - own["known"] / own["words"]))}
_MEASURED = {
    "latency": Metric("latency", None, LOWER, 3, " ms"),
    "latency_p99": Metric("p99 latency", None, LOWER, 3, " ms"),
    "size": Metric("size", None, LOWER, 3, " MB"),
}

METRICS: dict[ModeName, dict[str, Metric]] = {
    "keyboard": {
        "ksr": Metric("KSR", _savings("keys"), HIGHER),
        "ksr_cased": Metric("case-exact KSR", _savings("cased_keys"), HIGHER),
        "ceiling": Metric("KSR ceiling", _savings("ideal_keys")),
        "nwp": Metric("NWP", _share("at_once", "words"), HIGHER),
        "agreement": Metric("agreement", None, HIGHER),
        **_ranking("words"),
        **_UNKNOWN,
        **_MEASURED,
    },
    "keypad": {
        "kspc": _KSPC,
        "da": Metric("DA", _share("top1", "known"), HIGHER),
        "kspc_decrease": _KSPC_DECREASE,
        "err": Metric("KSPC ERR", _cut_in(lambda sums: _kspc(sums) - 1), HIGHER),
        "da_err": Metric("DA ERR", _cut_in(lambda sums: 1 - sums["top1"] / sums["known"]), HIGHER),
        "ceiling": Metric("KSPC ceiling", _per_letter("ideal_keys"), NEITHER, 4, ""),
        **_ranking("known"),
        **_UNKNOWN,
        **_MEASURED,
    },
    "completions": {
        "kspc": _KSPC,
        "ksr": Metric(
            "KSR", lambda own, _: 100 * (1 - _kspc(own) * own["plain_letters"] / own["plain_keys"]), HIGHER
        ),
        "kspc_decrease": _KSPC_DECREASE,
        "da1": Metric("DA1", _share("presses_to_top1", "letters_in_top1"), LOWER),
        "da5": Metric("DA5", _share("presses_to_top5", "letters_in_top5"), LOWER),
        "ceiling": Metric("KSPC ceiling", _per_letter("ideal_keys"), NEITHER, 4, ""),
        **_UNKNOWN,
        **_MEASURED,
    },
    "vocabulary": {
        "perplexity": Metric(
            "perplexity", lambda own, _: np.exp(own["surprisal"] / own["known"]), LOWER, 1, ""
        ),
        **_UNKNOWN,
    },
}
