"""Minimal pairs out of a treebank: a word that agrees with an earlier one, and the form that would not."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rerank_parsers import Sentence, Word

_AGREEING = ("Number", "Gender", "Definite")

Features = frozenset[tuple[str, str]]


def pairs_from(sentences: Sequence[Sentence]) -> Iterator[tuple[str, str, str, str]]:
    """Paradigm, words so far, right word and wrong one.

    The wrong word is the treebank's commonest form of the lemma with one agreeing feature changed, and is never
    seen with the right word's features.
    """
    forms: dict[tuple[str, str], dict[Features, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for word in (word for sentence in sentences for word in sentence.words if "Typo=" not in word.feats):
        forms[word.lemma, word.upos][_features(word)][word.form.lower()] += 1
    for sentence in sentences:
        before, at = "", 0
        for token, parts in sentence.tokens():
            word = parts[0]
            if len(parts) == 1 and token.isalpha() and (found := _controller(sentence.words, at)):
                paradigm, controller = found
                shared = {name for name, _ in _features(word) & _features(controller) if name in _AGREEING}
                if wrong := _other_form(word, shared, forms[word.lemma, word.upos]):
                    yield paradigm, before.rstrip(), token, wrong
            before += token + " " * ("SpaceAfter=No" not in parts[-1].misc)
            at += len(parts)


def _controller(words: Sequence[Word], at: int) -> tuple[str, Word] | None:
    """The paradigm, and the earlier word that this one agrees with."""
    word = words[at]
    clause = word.head if word.deprel.startswith(("aux", "cop")) else at + 1
    for place, other in enumerate(words[:at]):
        relation = other.deprel.partition(":")[0]
        if (
            relation == "nsubj"
            and other.head == clause
            and ("VerbForm=Fin" in word.feats or word.upos == "ADJ")
        ):
            between = any(each.upos in ("NOUN", "PROPN") for each in words[place + 1 : at])
            return f"subject_{'adjective' if word.upos == 'ADJ' else 'verb'}{'_across_noun' * between}", other
        if relation in ("det", "amod") and other.head == at + 1 and word.upos == "NOUN" and _features(other):
            return f"{'determiner' if relation == 'det' else 'adjective'}_noun", other
        if relation == "det" and word.deprel == "amod" and other.head == word.head:
            return "determiner_adjective", other
    if word.deprel == "amod" and word.head and word.head <= at:
        return "noun_adjective", words[word.head - 1]
    return None


def _other_form(word: Word, agreeing: set[str], forms: dict[Features, Counter[str]]) -> str | None:
    own = _features(word)
    if own not in forms:
        return None
    rivals: Counter[str] = Counter()
    for features, counts in forms.items():
        if (
            len(changed := {name for name, _ in own ^ features}) == 1
            and changed <= agreeing
            and len(features) == len(own)
        ):
            rivals.update(
                {form: count for form, count in counts.items() if form.isalpha() and form not in forms[own]}
            )
    return rivals.most_common(1)[0][0] if rivals else None


def _features(word: Word) -> Features:
    return frozenset(
        (name, value) for name, _, value in (each.partition("=") for each in word.feats.split("|")) if value
    )
