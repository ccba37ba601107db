"""Kim and Kim's table IX, for vocabulary.toml: the share of a text's words that each vocabulary has."""

from collections import Counter

import wordfreq

import rerank
from rerank_plugins.vocabulary.sources import Sources
from rerank_plugins.vocabulary.words import WORD, key_of, standard


def coverage(
    locate, test: str, spoken: list[str], tagged: str, names: list[str], wordnet: str, sizes: list[int]
):
    """`fewer missed` is against the commonest words of the `spoken` text."""
    wanted = _count_words([locate(test)])
    by_speech = [key for key, _ in _count_words(map(locate, spoken)).most_common()]
    by_wordfreq = list(filter(WORD.fullmatch, wordfreq.top_n_list("en", 2 * max(sizes))))
    sources = Sources([locate(tagged)], "en", locate(wordnet), list(map(locate, names)))

    def covered(words) -> float:
        return 100 * sum(wanted[key_of(word)] for word in words) / wanted.total()

    for size in sizes:
        row = {"words": size, "spoken list": covered(by_speech[:size])}
        for name, with_unclassed in (("paper's method", False), ("default", True)):
            row[name] = covered(entry.word for entry in sources.vocabulary(size, with_unclassed))
            row[f"{name}, fewer missed"] = 100 * (1 - (100 - row[name]) / (100 - row["spoken list"]))
        yield row | {"wordfreq alone": covered(by_wordfreq[:size])}


def _count_words(paths) -> Counter[str]:
    runs, words = Counter(), Counter()
    for path in paths:
        for line in rerank.show_progress(rerank.read_lines(path), f"Counting {path.name}"):
            runs.update(line.split())
    for run, count in runs.items():
        for word in WORD.findall(standard(run)):
            words[key_of(word)] += count
    return words
