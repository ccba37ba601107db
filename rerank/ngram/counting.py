"""Between probabilities and the raw counts that Presage keeps."""

from collections.abc import Callable, Iterator

import numpy as np

from rerank.model.arrays import Array
from rerank.ngram.listing import Listing, from_listings, to_listings
from rerank.ngram.presage import APOSTROPHE, Counts, Row
from rerank.ngram.trie import Trie, pairs, positions, scores_at
from rerank.text.language import Language
from rerank.text.vocabulary import START, UNKNOWN, Vocabulary

_TOTAL = 200_000_000
"""Presage sums the counts in 32 bits, and adds to them as it learns."""
_OPENING_SHARE = 0.5
"""Presage has no mark for a sentence's start, where it has only the 1-grams, so those lean towards it."""
_DISCOUNT = 0.75


def to_counts(vocabulary: Vocabulary, trie: Trie, keeps: Callable[[str], bool]) -> list[Iterator[Row]]:
    """Orders 1 to 3, of the words that `keeps` accepts.

    An n-gram's count is its context's times its probability, so it never exceeds it, and Presage's ratios
    are the model's probabilities. An n-gram whose count would be 0 is left out.
    """
    keys = vocabulary.keys
    kept = np.array(
        [at >= vocabulary.first_word and key != keys[at - 1] and keeps(key) for at, key in enumerate(keys)]
    )
    words = np.array([key.replace("'", APOSTROPHE) for key in keys], object)
    probabilities = (1 - _OPENING_SHARE) * np.exp(trie[0].score) + _OPENING_SHARE * _opening(trie)
    counts = np.maximum(_TOTAL * probabilities / probabilities.sum(), 1).astype(np.int64)
    tables = [_rows(words, np.flatnonzero(kept)[:, None], counts[kept])]
    contexts = np.arange(len(keys))
    for listing in to_listings(trie[:3])[1:]:
        ngrams = listing.words
        context = positions(
            contexts, ngrams[:, 0] if ngrams.shape[1] == 2 else pairs(ngrams[:, 0], ngrams[:, 1])
        )
        counts = (counts[context] * np.exp(np.minimum(listing.scores, 0))).astype(np.int64)
        wanted = kept[ngrams].all(axis=1) & (counts > 0)
        tables.append(_rows(words, ngrams[wanted], counts[wanted]))
        contexts = pairs(ngrams[:, 0], ngrams[:, 1])
    return [*tables, *(iter(()) for _ in range(3 - len(tables)))]


def from_counts(counts: Counts, language: Language) -> tuple[Vocabulary, Trie]:
    """Interpolated absolute discounting. An n-gram is left out if one of its parts is not listed."""
    spellings = (language.capitalise(key) if key in language.always_capital else key for (key,) in counts[0])
    vocabulary = Vocabulary.of(spellings, language)
    ids = {key: at for at, key in enumerate(vocabulary.keys)}
    total = sum(counts[0].values()) + 1
    estimates = [{ngram: count / total for ngram, count in counts[0].items()}]
    backoffs: list[dict[tuple[str, ...], float]] = []
    for table in counts[1:]:
        shorter = estimates[-1]
        whole = {
            ngram: count for ngram, count in table.items() if ngram[1:] in shorter and ngram[:-1] in shorter
        }
        if not whole:
            break
        seen: dict[tuple[str, ...], tuple[int, int]] = {}
        for ngram, count in whole.items():
            uses, kinds = seen.get(ngram[:-1], (0, 0))
            seen[ngram[:-1]] = uses + count, kinds + 1
        spare = {context: _DISCOUNT * kinds / uses for context, (uses, kinds) in seen.items()}
        backoffs.append(spare)
        estimates.append(
            {
                ngram: (count - _DISCOUNT) / seen[ngram[:-1]][0] + spare[ngram[:-1]] * shorter[ngram[1:]]
                for ngram, count in whole.items()
            }
        )
    listings = [
        Listing(
            np.array([[ids[key] for key in ngram] for ngram in estimate], np.int32),
            np.log(list(estimate.values())),
            np.log([spare.get(ngram, 1.0) for ngram in estimate]),
        )
        for estimate, spare in zip(estimates, [*backoffs, {}], strict=True)
    ]
    unlisted = np.full(len(vocabulary), -99.0)
    unlisted[UNKNOWN] = -np.log(total)
    return vocabulary, from_listings(listings, unlisted)


def _opening(trie: Trie) -> Array:
    """Each word's probability of being a sentence's first."""
    start = np.flatnonzero(trie[1].oldest_word == START) if len(trie) > 1 else np.empty(0)
    words = trie[0].word
    opening: Array = np.exp(
        scores_at(trie, 1, np.full(len(words), start[0]), words) if len(start) else trie[0].score
    )
    return opening


def _rows(words: Array, ngrams: Array, counts: Array) -> Iterator[Row]:
    return zip(*(words[column] for column in ngrams.T), counts.tolist(), strict=True)
