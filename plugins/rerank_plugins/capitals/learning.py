"""Finding the words that have two spellings, and fitting the choice between them."""

import functools
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.capitals.features import UNITS_A_NAT, Place, features_of, place_after

_MOST_TOKENS = 24_000_000
_FEWEST_USES, _LEAST_SHARE = 3, 0.02
"""Of the rarer spelling."""
_FEATURES_A_WORD = 10
_LONG_WORD = 4
_UNEDITED = 0.3
"""What an example counts for where people may not have bothered with capitals."""
_PENALTY = 0.5
_ROUNDS = 12

_Example = tuple[rerank.Token, Place]


def learn(
    vocabulary: rerank.Vocabulary, corpus: rerank.Corpus, most_features: int
) -> tuple[dict[str, Array], dict[str, str]]:
    """The sorted features with their weights, and the other spelling of each usual one."""
    shortest = 1 if vocabulary.language.capital_nouns else _LONG_WORD
    others = _other_spellings(vocabulary, corpus, most_features // _FEATURES_A_WORD + 1, shortest)
    rivals = others | {other: usual for usual, other in others.items()}
    examples: dict[_Example, float] = defaultdict(float)
    for counts in corpus.map(
        functools.partial(_examples, rivals, shortest), "Reading capitals in context", _MOST_TOKENS
    ):
        for example, count in counts.items():
            examples[example] += count
    if not examples:
        return {"features": np.zeros(0, np.uint32), "weights": np.zeros(0, np.int8)}, {}
    hashes = np.array([features_of(token.key, place) for token, place in examples], np.uint32)
    capital = np.array([token.text < rivals[token.text] for token, _ in examples])
    # A phrase that one source repeats is not that many witnesses.
    say = np.array(list(examples.values())) ** 0.75
    features, rows = np.unique(hashes, return_inverse=True)
    rows = rows.reshape(hashes.shape)
    weights, worth = _fit(rows, capital, say, np.ones(len(features), bool))
    worth[rows[:, 0]] = np.inf
    kept = np.isin(np.arange(len(features)), np.argsort(-worth, kind="stable")[:most_features])
    weights = np.rint(_fit(rows, capital, say, kept)[0] * UNITS_A_NAT).clip(-127, 127)
    return {"features": features[weights != 0], "weights": weights[weights != 0].astype(np.int8)}, others


def _other_spellings(
    vocabulary: rerank.Vocabulary, corpus: rerank.Corpus, most: int, shortest: int
) -> dict[str, str]:
    uses: Counter[rerank.Token] = Counter()
    for counts in corpus.map(functools.partial(_spellings, shortest), "Counting spellings", _MOST_TOKENS):
        uses.update(counts)
    of_key: Counter[str] = Counter()
    for token, count in uses.items():
        of_key[token.key] += count
    found: dict[str, tuple[int, str]] = {}
    for (text, key, _), count in uses.most_common():
        known = vocabulary.id_of(key)
        if count < _FEWEST_USES or not known or key in vocabulary.language.always_capital:
            continue
        usual = vocabulary.spellings[known]
        is_stressed = text.isupper() and len(text) > _LONG_WORD
        if (
            text != usual
            and text.lower() == usual.lower()
            and count >= _LEAST_SHARE * of_key[key]
            and not is_stressed
        ):
            found.setdefault(usual, (min(count, of_key[key] - count), text))
    return {usual: found[usual][1] for usual in sorted(found, key=lambda usual: -found[usual][0])[:most]}


def _with_telling_capitals(passage: rerank.Passage, shortest: int) -> Iterator[tuple[rerank.Token, ...]]:
    """The sentences that open with a capital, and are neither headings nor shouted.

    They have a word in lower case that is at least `shortest` letters long, since a heading may have short ones.
    """
    for sentence in passage.sentences():
        if not sentence[0].text[0].islower() and any(
            len(token.text) >= shortest and token.text.islower() for token in sentence
        ):
            yield sentence


def _spellings(shortest: int, passage: rerank.Passage) -> Counter[rerank.Token]:
    pairs = itertools.chain.from_iterable(map(itertools.pairwise, _with_telling_capitals(passage, shortest)))
    return Counter([token for before, token in pairs if before.is_word and token.is_word])


def _examples(rivals: Mapping[str, str], shortest: int, passage: rerank.Passage) -> dict[_Example, float]:
    counts = Counter(
        (token, place)
        for sentence in _with_telling_capitals(passage, shortest)
        for at, token in enumerate(sentence)
        if token.text in rivals and (place := place_after(sentence[max(at - 2, 0) : at]))
    )
    return {example: count * (_UNEDITED if passage.unedited else 1) for example, count in counts.items()}


def _fit(rows: Array, capital: Array, say: Array, kept: Array) -> tuple[Array, Array]:
    """Each feature's weight, and about what the loss would gain without it.

    An example has one feature of each kind, so Newton's step for a whole kind needs only the diagonal.
    """
    weights, worth, totals = np.zeros(len(kept)), np.zeros(len(kept)), np.zeros(len(rows))
    for _ in range(_ROUNDS):
        for kind in rows.T:
            chances = 1 / (1 + np.exp(-totals))
            slopes = np.bincount(kind, say * (capital - chances), len(kept)) - _PENALTY * weights
            curvatures = np.bincount(kind, say * chances * (1 - chances), len(kept))
            moving = kept & (curvatures > 0)
            steps = np.where(moving, slopes / (curvatures + _PENALTY), 0).clip(-1, 1)
            weights += steps
            totals += steps[kind]
            worth[moving] = (weights**2 * (curvatures + _PENALTY))[moving]
    return weights, worth
