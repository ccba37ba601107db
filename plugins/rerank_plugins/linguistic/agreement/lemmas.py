"""Lemmas for a whole vocabulary. A lemmatiser of few trees misses many, so its own results teach it by analogy."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from os.path import commonprefix

from rerank_plugins.linguistic.view import Analysis

_SHORTEST_STEM = 3
_LONGEST_ENDING = 5
_WORDS_PER_RULE = 15
_USUAL = 0.3
"""The share of a word's readings from which a tag counts as its own."""
_MISTAKEN_FOR = {"ADJ": ("ADJ", "ADV", "VERB")}
"""A tagger cannot tell some forms of an adjective from adverbs and participles."""

_Rules = Mapping[str, Sequence[tuple[int, str, str]]]
"""By a form's ending: how many words follow the rule, the lemma's ending, and its tag."""


def lemmas_of(words: Sequence[str], analyses: Callable[[str], Sequence[Analysis]]) -> dict[str, str]:
    readings = {word: analyses(word) for word in words}
    tags = {word: _usual_tags(found) for word, found in readings.items()}
    attested = {
        word: found
        for word in words
        for found in reversed(readings[word])
        if found.share >= _USUAL and found.lemma != word and found.tag in tags.get(found.lemma, ())
    }
    rules = _rules(attested)

    def lemma(word: str) -> str:
        if word in attested:
            return attested[word].lemma
        own = {each.tag for each in readings[word]}
        found = [
            (count, word[:cut] + ending)
            for cut in range(max(_SHORTEST_STEM, len(word) - _LONGEST_ENDING), len(word))
            for count, ending, tag in rules.get(word[cut:], ())
            if tag in tags.get(word[:cut] + ending, ()) and own.intersection(_MISTAKEN_FOR.get(tag, [tag]))
        ]
        return max(found)[1] if found else readings[word][0].lemma

    first = {word: lemma(word) for word in words}
    # A step may end at another form, and two forms may each lead to the other.
    second = {word: first.get(found, found) for word, found in first.items()}
    return {word: min(word, first[word]) if found == word else found for word, found in second.items()}


def stem_length(word: str, lemma: str) -> int:
    return len(commonprefix([word, lemma]))  # noqa: RUF071 (these are not paths)


def _usual_tags(readings: Sequence[Analysis]) -> set[str]:
    return {
        each.tag
        for each in readings
        if sum(same.share for same in readings if same.tag == each.tag) >= _USUAL
    }


def _rules(attested: Mapping[str, Analysis]) -> _Rules:
    """Only rules that leave a word no longer, which lead from forms to lemmas and not back."""
    counts: Counter[tuple[str, str, str]] = Counter()
    for word, (lemma, tag, _, _) in attested.items():
        stem = stem_length(word, lemma)
        counts[word[stem:], lemma[stem:], tag] += len(lemma) <= len(word)
    rules = defaultdict(list)
    for (ending, replacement, tag), count in counts.items():
        if count >= _WORDS_PER_RULE:
            rules[ending].append((count, replacement, tag))
    return rules
