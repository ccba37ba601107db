"""Kim and Kim's table IX, for vocabulary.toml: the share of a text's words that each vocabulary has."""

from collections import Counter

import wordfreq

import rerank
from rerank_plugins.vocabulary.sources import Sources
from rerank_plugins.vocabulary.words import WORD, key_of, standard

METHODS = {"paper's method": False, "default": True}
"""Whether each admits unclassed words."""


def coverage(
    locate, tests: list[str], spoken: list[str], tagged: str, names: list[str], wordnet: str, sizes: list[int]
):
    """`fewer missed` is against the commonest words of the `spoken` text."""
    by_speech = [key for key, _ in _count_words(map(locate, spoken)).most_common()]
    by_wordfreq = list(filter(WORD.fullmatch, wordfreq.top_n_list("en", 2 * max(sizes))))
    sources = Sources([locate(tagged)], "en", locate(wordnet), list(map(locate, names)))
    generated = {
        (size, method): [entry.word for entry in sources.vocabulary(size, with_unclassed)]
        for size in sizes
        for method, with_unclassed in METHODS.items()
    }
    for test in map(locate, tests):
        wanted = _count_words([test])
        for size in sizes:
            row = {"text": test.name, "words": size, "spoken list": _covered(wanted, by_speech[:size])}
            for method in METHODS:
                row[method] = _covered(wanted, generated[size, method])
                row[f"{method}, fewer missed"] = 100 * (1 - (100 - row[method]) / (100 - row["spoken list"]))
            yield row | {"wordfreq alone": _covered(wanted, by_wordfreq[:size])}


def _covered(wanted: Counter[str], words: list[str]) -> float:
    return 100 * sum(wanted[key] for key in set(map(key_of, words))) / wanted.total()


def _count_words(paths) -> Counter[str]:
    runs, words = Counter(), Counter()
    for path in paths:
        for line in rerank.show_progress(rerank.read_lines(path), f"Counting {path.name}"):
            runs.update(line.split())
    for run, count in runs.items():
        for word in WORD.findall(standard(run)):
            words[key_of(word)] += count
    return words
