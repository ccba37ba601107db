"""Sharing a vocabulary's places among the classes."""

import heapq
from collections import Counter

import rerank
from rerank_plugins.vocabulary.candidates import Group
from rerank_plugins.vocabulary.corpus import CorpusWords
from rerank_plugins.vocabulary.words import WordClass

_WHOLE_CLASSES = (WordClass.CLOSED, WordClass.UNCLASSED)


def proportions(corpus: CorpusWords, size: int) -> Counter[WordClass]:
    """How many of the corpus's `size` commonest words each class has."""
    return Counter(corpus.classes[key] for key, _ in corpus.counts.most_common(size))


def choose(
    groups: dict[WordClass, list[Group]], shares: Counter[WordClass], size: int
) -> dict[str, WordClass]:
    """The closed and unclassed words, and then groups from whichever open class is furthest below its share.

    A class that runs out leaves its places to the others. A group that does not fit is passed over.
    """
    chosen = {key: WordClass.CLOSED for group in groups[WordClass.CLOSED] for key in group}
    if len(chosen) > size:
        raise rerank.RerankError(
            f"The closed classes alone have {len(chosen):,} words. Ask for at least that many."
        )
    for (key,) in groups.get(WordClass.UNCLASSED, [])[: size - len(chosen)]:
        chosen[key] = WordClass.UNCLASSED
    waiting = {each: iter(ranked) for each, ranked in groups.items() if each not in _WHOLE_CLASSES}
    turns = sorted((0.0, each) for each in waiting)
    while turns and len(chosen) < size:
        filled, word_class = heapq.heappop(turns)
        if group := next(waiting[word_class], None):
            new = [key for key in group if key not in chosen]
            if len(chosen) + len(new) <= size:
                chosen |= dict.fromkeys(new, word_class)
                filled += len(new) / (shares[word_class] or 1)
            heapq.heappush(turns, (filled, word_class))
    return chosen
