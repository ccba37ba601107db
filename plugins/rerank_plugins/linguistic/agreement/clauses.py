"""Finding subjects from tags alone: a second opinion, for when a parser of few trees has lost its way."""

from collections.abc import Sequence
from dataclasses import dataclass

from rerank_parsers import PartialWord
from rerank_plugins.linguistic.view import NOMINALS

_MODIFIERS = ("DET", "ADJ", "ADV", "NUM")


@dataclass(slots=True)
class Clause:
    opener: PartialWord | None = None
    """A conjunction, a relative pronoun or a mark."""
    antecedent: PartialWord | None = None
    """The noun that a relative pronoun stands for."""
    subject: PartialWord | None = None
    """The first noun or pronoun that has no preposition, and no object's case."""
    coordinated: bool = False
    modified: bool = False
    """A phrase with a preposition has followed the subject, so an `and` more likely belongs to that."""
    verb: PartialWord | None = None


def last_clauses(words: Sequence[PartialWord]) -> tuple[Clause | None, Clause | None]:
    """The innermost clause that waits for its finite verb, and the last that got one."""
    waiting, finished = [Clause()], None
    for word in words:
        if word.features.get("VerbForm") == "Fin":
            finished = waiting.pop() if waiting else Clause()
            finished.verb = word
        elif (antecedent := _antecedent(words, word)) or word.tag == "SCONJ":
            if waiting and not waiting[-1].subject:
                waiting.pop()
            waiting.append(Clause(word, antecedent))
        elif word.tag in ("CCONJ", "PUNCT") and not waiting:
            waiting.append(Clause(word))
        elif _may_be_subject(word) and (clause := waiting[-1] if waiting else finished):
            _offer(clause, word, opening(words, word)[0])
    return waiting[-1] if waiting else None, finished


def opening(words: Sequence[PartialWord], noun: PartialWord) -> tuple[PartialWord | None, PartialWord | None]:
    """The word before a noun's phrase, and the phrase's determiner."""
    for word in reversed(words[: noun.index]):
        if (word.tag == "DET" or "Poss" in word.features) and noun.tag != "PRON":
            return words[word.index - 1] if word.index else None, word
        is_genitive = word.features.get("Case") == "Gen"
        if noun.tag == "PRON" or not (word.tag in _MODIFIERS or is_genitive):
            return word, None
    return None, None


def _offer(clause: Clause, noun: PartialWord, before: PartialWord | None) -> None:
    """After a comma, what seemed the subject was more likely an opening phrase."""
    link = before.tag if before else ""
    if link == "ADP":
        clause.modified = True
    elif not clause.subject or (link == "PUNCT" and not clause.verb):
        clause.subject, clause.coordinated, clause.modified = noun, False, False
    elif link == "CCONJ" and not (clause.verb or clause.modified):
        clause.coordinated = True


def _may_be_subject(word: PartialWord) -> bool:
    cases = ("Acc", "Dat", "Gen") if word.tag == "PRON" else ("Gen",)
    return word.tag in NOMINALS and "Poss" not in word.features and word.features.get("Case") not in cases


def _antecedent(words: Sequence[PartialWord], word: PartialWord) -> PartialWord | None:
    """If this may be a relative pronoun, the noun just before it."""
    if word.tag != "PRON" or "Person" in word.features or "Definite" in word.features:
        return None
    for before in reversed(words[max(0, word.index - 3) : word.index]):
        if before.tag not in ("PUNCT", "ADP", "ADJ"):
            return before if before.tag in NOMINALS and before.features.get("Person", "3") == "3" else None
    return None
