"""Describing controllers by their inflections, as languages with gender and case need.

A noun is described twice: by its tag here, and by how the model's text usually has it.
"""

from collections.abc import Callable, Iterator

from rerank_parsers import PartialWord
from rerank_plugins.linguistic.agreement.clauses import Clause, last_clauses, opening
from rerank_plugins.linguistic.view import NOMINALS, Analysis, PartialSentence

FAR = "clause is far"
"""Marks a context whose controller is beyond the n-gram's reach."""

_AGREEING = ("Number", "Gender", "Person")
_AFTER_A_NOUN = ("ADJ", "ADV", "CCONJ")
_REACH = 2
_LONGEST_PHRASE = 5
_RARE, _SELDOM = 0.15, 0.25
"""Shares of a word's readings."""


def is_determiner(reading: Analysis) -> bool:
    return reading.share > _RARE and (reading.tag == "DET" or "Poss" in reading.features)


class Inflections:
    """The features of one sentence so far, which has a word at least. `declension` gives a noun's class, or 0."""

    def __init__(self, sentence: PartialSentence, declension: Callable[[str], int]) -> None:
        self._sentence, self._declension = sentence, declension
        self._words = list(map(self._retagged, sentence.words))
        self._last = self._words[-1]

    def __iter__(self) -> Iterator[str]:
        waiting, finished = last_clauses(self._words)
        if waiting:
            yield from self._before_a_verb(waiting)
        if finished and finished.verb and self._last.index - finished.verb.index < _LONGEST_PHRASE:
            yield from self._after_a_verb(finished, finished.verb)
        yield from self._before_a_noun()
        yield from self._after_a_noun()

    def _before_a_verb(self, clause: Clause) -> Iterator[str]:
        opener, subject = clause.opener, clause.subject
        if clause.antecedent and opener:
            yield f"relative {opener.text} {self._usual(clause.antecedent)} {bool(subject)}"
        if not subject:
            return
        gap = "none" if subject is self._last else self._last.tag
        role = "clause conjunct" if clause.coordinated else "clause"
        yield from self._noun(role, subject)
        yield f"{role} {gap}"
        yield f"{role} {_number(subject)} {opener.tag if opener else 'first'} {gap}"
        # Where the parser and the tags pick subjects of different numbers, it is learned which to believe.
        parsed = self._sentence.possible_subject
        yield f"{role} {_number(subject)} against {_number(parsed) if parsed else None} {gap == 'none'}"
        if self._is_far(subject):
            yield FAR

    def _after_a_verb(self, clause: Clause, verb: PartialWord) -> Iterator[str]:
        last, subject = self._last, clause.subject or clause.antecedent
        yield f"predicate of {verb.tag} {_tagged(verb)} {last.tag}"
        if not subject:
            return
        yield f"predicate {'coordinated' if clause.coordinated else self._usual(subject)} {verb.tag} {last.tag}"
        if last is subject or last.tag not in (*NOMINALS, "ADP", "DET"):
            yield from self._noun(f"predicate {verb.tag} {clause.coordinated}", subject)
        if last.tag in ("AUX", "ADV", "PART") and self._is_far(subject):
            yield FAR

    def _before_a_noun(self) -> Iterator[str]:
        """A determiner is known by its usual readings: the tagger cannot see the noun that would settle it."""
        words, ending = self._words, self._last.text[-2:]
        for word in reversed(words[-_LONGEST_PHRASE:]):
            before = words[word.index - 1]
            if any(map(is_determiner, self._sentence.analyses(word.text))):
                yield f"governed {word.text} {word is self._last}"
                yield f"governed {word.text} after {before.text if before.tag == 'ADP' else before.tag}"
                if word is not self._last:
                    yield f"governed {word.text} ends {ending}"
                return
            if word.tag in ("NOUN", "ADP", "AUX"):
                break
        if self._last.tag == "ADJ":
            yield f"governed {words[self._last.index - 1].tag} ends {ending}"

    def _after_a_noun(self) -> Iterator[str]:
        """The noun that an adjective may follow, and the one on which that hangs by a preposition."""
        noun = next((word for word in reversed(self._words) if word.tag not in _AFTER_A_NOUN), None)
        if noun and noun.tag in ("NOUN", "PROPN"):
            yield from self._noun("noun", noun)
            link = opening(self._words, noun)[0]
            if link and link.tag == "ADP" and (outer := self._words[link.index - 1]).tag in ("NOUN", "ADJ"):
                yield f"noun under {self._usual(outer)} {noun.tag}"

    def _noun(self, role: str, noun: PartialWord) -> Iterator[str]:
        """German `die` is singular before a feminine noun and else plural, so the two are described together."""
        yield f"{role} {noun.tag} {_tagged(noun)}"
        if noun.tag == "PRON":
            yield f"{role} is {noun.text}"
            return
        usual, determiner = self._usual(noun), opening(self._words, noun)[1]
        yield f"{role} usually {usual}"
        yield f"{role} after {determiner.text if determiner else None} {usual}"
        yield f"{role} after {determiner.text}" if determiner else f"{role} ends {noun.text[-1:]}"

    def _retagged(self, word: PartialWord) -> PartialWord:
        """The word in its usual reading, if the tagger has given it a part of speech that it seldom has."""
        readings = self._sentence.analyses(word.text)
        if self._declension(word.text) and word.tag not in NOMINALS:
            return PartialWord(word.index, word.text, word.lemma, "NOUN", {})
        if not readings or sum(each.share for each in readings if each.tag == word.tag) > _SELDOM:
            return word
        return word if self._declension(word.text) else PartialWord(word.index, word.text, *readings[0][:3])

    def _usual(self, word: PartialWord) -> str:
        return str(self._declension(word.text) or _tagged(word))

    def _is_far(self, controller: PartialWord) -> bool:
        return self._last.index - controller.index >= _REACH


def _tagged(word: PartialWord) -> str:
    return ",".join([word.features[name] for name in _AGREEING if name in word.features])


def _number(word: PartialWord) -> str:
    return word.features.get("Number", word.tag)
