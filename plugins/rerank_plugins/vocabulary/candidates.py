"""What each class has to offer, best first."""

import itertools
from collections.abc import Iterable

from rerank_plugins.vocabulary.corpus import CorpusWords
from rerank_plugins.vocabulary.frequencies import Frequencies
from rerank_plugins.vocabulary.inflection import Inflections
from rerank_plugins.vocabulary.wordnet import Nouns
from rerank_plugins.vocabulary.words import WORD, WordClass

Group = list[str]
"""Words that get in together or not at all."""

_BASIC_FREQUENCY = 1e-6
"""The paper's authors vetted the closed classes. Here this keeps out dialect spellings and typos of tagging."""


def ranked_groups(
    corpus: CorpusWords,
    frequency: Frequencies,
    inflections: Inflections,
    wordnet: Nouns | None,
    names: Iterable[str],
) -> dict[WordClass, list[Group]]:
    """Each class's words, best first. The corpus decides a word's class, then verb forms, WordNet and names."""
    words = {each: set(corpus.of_class(each)) for each in WordClass if each is not WordClass.UNCLASSED}
    words[WordClass.CLOSED] = {key for key in words[WordClass.CLOSED] if frequency(key) >= _BASIC_FREQUENCY}
    verbs = inflections.verbs()
    classed = set(corpus.counts).union(*verbs)
    lemmas = inflections.noun_lemmas(words[WordClass.NOUN])
    if wordnet:
        lemmas |= set(filter(frequency, wordnet.co_hyponyms(lemmas)))
    words[WordClass.NOUN] |= set(filter(frequency, inflections.noun_forms(lemmas) - classed))
    words[WordClass.NAME] |= set(filter(frequency, set(names) - classed - words[WordClass.NOUN]))
    groups: dict[WordClass, list[Group]] = {
        each: [[key] for key in frequency.ranked(keys)] for each, keys in words.items()
    }

    def use_as_verb(forms: Group) -> float:
        return sum(frequency(form) * corpus.share_as(form, WordClass.VERB) for form in forms)

    groups[WordClass.VERB] = sorted(sorted(map(sorted, verbs)), key=use_as_verb, reverse=True)
    return groups


def unclassed(groups: dict[WordClass, list[Group]], frequency: Frequencies, among: int) -> list[Group]:
    """Those of the `among` commonest words that no class has, such as words newer than the corpus."""
    classed = {key for of_class in groups.values() for group in of_class for key in group}
    for key in [key for key in classed if "'" in key]:
        classed |= {key.replace("'", ""), *key.split("'")}  # Such as dont and ll.
    commonest = itertools.islice(filter(WORD.fullmatch, frequency.ranked()), among)
    return [[key] for key in commonest if key not in classed]
