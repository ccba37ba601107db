"""Describing the controllers: the words so far that the next one may have to agree with.

Only Universal Dependencies' tags and relations are named here. What each language makes agree is learned.
"""

from collections.abc import Iterator, Sequence

from rerank_parsers import PartialWord
from rerank_plugins.linguistic.view import NOMINALS, PartialSentence

_INFLECTIONS = ("Number", "Person", "Gender", "Definite", "Case")
_VERBAL = ("VERB", "AUX")
_NEAR = 4


def describe(sentence: PartialSentence) -> tuple[str, ...]:
    if not (words := sentence.words):
        return ()
    return (*_subjects(sentence), *_before_a_noun(sentence), *_auxiliary(words), *_antecedent(sentence))


def has_attractor(sentence: PartialSentence) -> bool:
    """Whether a noun's verb may come next, just after another noun, with which short memories make it agree."""
    if not (subject := sentence.subject) or subject.tag == "PRON":
        return False
    return subject is not sentence.words[-1] and sentence.words[-1].tag in NOMINALS


def _subjects(sentence: PartialSentence) -> Iterator[str]:
    """The subject that waits for its verb; and since the parser may have missed it, the sentence's first noun."""
    words, subject = sentence.words, sentence.possible_subject
    if subject:
        gap = _gap(words[subject.index + 1 :])
        yield from _phrase("subject" if sentence.subject else "maybe", subject, gap)
    first = next((word for word in words[:_NEAR] if word.tag in NOMINALS and word.label != "det"), None)
    if first and first.tag != "PRON" and not (subject and subject.index == first.index):
        link = words[first.index + 1] if first is not words[-1] else first
        verbs = sum(
            word.tag in _VERBAL and words[word.index - 1].tag not in (*_VERBAL, "PART") for word in words
        )
        opener = link.text if link.tag in ("PRON", "SCONJ", "DET") else link.tag
        way = f"{opener} {min(verbs, 2)} {words[0].tag == 'ADP'}"
        yield f"first {_inflection(first)} {way}"


def _phrase(role: str, head: PartialWord, gap: str) -> Iterator[str]:
    """A phrase's features pass up to it from its determiner, which may show what its noun hides."""
    inflection = _inflection(head)
    if head.child("conj"):
        yield f"{role} coordinated {gap}"
        role = "conjunct"
    yield f"{role} {inflection}"
    yield f"{role} {inflection} {head.tag} {gap}"
    yield f"{role} ends {head.text[-1:]} {gap[:1]}"
    yield f"{role} ends {head.text[-2:]}"
    if determiner := head.child("det", "nummod") or head.child("amod"):
        yield f"{role} after {determiner.text}"
        yield f"{role} after {determiner.tag} {_inflection(determiner)} {inflection}"
    # In `a lot of people` the inner noun controls, which only the outer one's lemma can tell.
    inner = next((each for each in head.children if each.label == "nmod" and each.index > head.index), None)
    yield f"{role} {head.text} of {inner.features.get('Number')}" if inner else f"{role} is {head.text}"


def _gap(since: Sequence[PartialWord]) -> str:
    """What stands between a controller and the cursor."""
    if not since:
        return "none"
    return f"{'clause' if any(word.tag in _VERBAL for word in since) else 'phrase'} {since[-1].tag}"


def _before_a_noun(sentence: PartialSentence) -> Iterator[str]:
    words = sentence.words
    last, determiner = words[-1], sentence.determiner
    if determiner:
        yield f"determiner {_inflection(determiner)}"
        yield f"determiner {determiner.text}"
        yield f"determiner {determiner.text} {last.tag}"
    else:
        # Without the next word, the tagger may take a determiner for a pronoun, or an adjective for a noun.
        for word in words[-3:]:
            if word.tag in ("DET", "NUM") or (
                word.tag in ("PRON", "SCONJ") and "Person" not in word.features
            ):
                yield f"earlier {word.text} {' '.join(each.tag for each in words[word.index + 1 :])}"
    if last.tag in ("ADJ", "NUM"):
        yield f"modifier {last.tag} {_inflection(last)}"
        yield f"modifier ends {last.text[-1:]}"


def _auxiliary(words: Sequence[PartialWord]) -> Iterator[str]:
    """The auxiliary that waits for its verb, perhaps with a subject or an adverb since."""
    for word in reversed(words[-2 * _NEAR :]):
        if word.tag == "AUX" or (word.tag == "PART" and words[word.index - 1].tag != "AUX"):
            if word.head is None:
                yield f"auxiliary {word.text} {words[-1].tag}"
            return
        if word.tag == "VERB":
            return


def _antecedent(sentence: PartialSentence) -> Iterator[str]:
    """The subject of the latest verb, which a reflexive or a predicative adjective agrees with."""
    verb = next((word for word in reversed(sentence.words[-_NEAR:]) if word.tag in _VERBAL), None)
    if verb is None or sentence.subject:
        return
    clause = verb.head if verb.tag == "AUX" and verb.head else verb
    while clause.head and clause.label in ("xcomp", "conj") and not clause.child("nsubj"):
        clause = clause.head
    earlier = (
        word for word in reversed(sentence.waiting) if word.tag in NOMINALS and word.index < verb.index
    )
    if subject := clause.child("nsubj") or next(earlier, None):
        inflection = "coordinated" if subject.child("conj") else f"{subject.tag} {_inflection(subject)}"
        yield f"antecedent {inflection}"
        yield f"antecedent {inflection} {verb.tag} {sentence.words[-1].tag}"


def _inflection(word: PartialWord) -> str:
    return ",".join([word.features[name] for name in _INFLECTIONS if name in word.features])
