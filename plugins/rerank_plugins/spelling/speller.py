"""Judging a word, and finding what may have been meant."""

import functools
import math
import re
import unicodedata
from collections.abc import Iterator

import rerank
from rerank_plugins.spelling import own_words
from rerank_plugins.spelling.forms import Forms
from rerank_plugins.spelling.habits import habits_of
from rerank_plugins.spelling.hyphenated import HyphenatedWords
from rerank_plugins.spelling.knowledge import Knowledge, check_bounds, inflated, lines_in, untrained
from rerank_plugins.spelling.lexicon import SpellingLexicon
from rerank_plugins.spelling.productivity import Productivity, count_parts
from rerank_plugins.spelling.search.alphabet import Alphabet
from rerank_plugins.spelling.search.errors import usual_costs
from rerank_plugins.spelling.search.nearest import Finder, SearchLimits

TYPO = 3.0
"""The cost of there being an error at all: about one word in twenty has one."""

_ANY_RIVAL = SearchLimits(most_words=1, reach=10, beam=11)
_ITSELF, _OTHER_RIVAL = SearchLimits(most_words=1, reach=0), SearchLimits(most_words=2, reach=10, beam=11)
_COMMON_NAME = 12.0
_CAPITAL_LEFT_OUT = 2.0
_NAME, _NAME_LETTER = 7.0, 1.8
_CAPITAL_ANYWAY = 3.0
_HAS_DIGIT = 8.0
_TYPED_ONCE = 17.0
_FORM = 3.0
_ENDING = 2


class Speller:
    def __init__(self, host: rerank.Host, knowledge: Knowledge | None) -> None:
        """A model with no spelling file has its vocabulary, and the usual typos of its language."""
        self.habits = habits_of(host.language.code)
        if knowledge is None:
            alphabet = Alphabet.of(host.vocabulary.keys[host.vocabulary.first_word :])
            knowledge = untrained(alphabet, usual_costs(alphabet, self.habits))
        arrays, details = knowledge
        self._host = host
        self.alphabet = Alphabet(details["alphabet"])
        check_bounds(arrays, self.alphabet, len(host.vocabulary))
        self.lexicon = SpellingLexicon(host, self.alphabet, arrays)
        self.finder = Finder(self.alphabet, arrays)
        self.hyphenated = HyphenatedWords(host.layout, lines_in(knowledge, "hyphenated"))
        self.forms = Forms(self.lexicon.cost, self.habits, details["endings"], self._could_be_compound)
        self._part_counts = inflated(arrays["parts"]) if "parts" in arrays else None
        self._script = _script_of(
            host.vocabulary.keys[(host.vocabulary.first_word + len(host.vocabulary)) // 2][0]
        )
        self._own: own_words.OwnWords | None = None
        self._is_typo_in_lower_case = functools.lru_cache(1 << 14)(self._find_whether_typo)
        self._has_rival = functools.lru_cache(1 << 14)(self._find_rival)

    @property
    def own(self) -> own_words.OwnWords:
        own = self._own
        if own is None or own.choices is not self._host.profile.choices:
            own = self._own = own_words.OwnWords(self._host, self.alphabet)
        return own

    @functools.cached_property
    def productivity(self) -> Productivity:
        vocabulary, costs = self._host.vocabulary, self.lexicon.costs
        return Productivity(
            self._part_counts or count_parts(vocabulary, costs, self.habits), vocabulary, costs
        )

    def stand_apart(self, first: str, second: str) -> bool:
        """Whether two words can have a space between them, and are neither a compound nor due to be elided."""
        language = self._host.language
        if language.elision_of(first) or f"{first}'" in language.elisions:
            return bool(language.elision_of(first)) and not language.elides_before(second)
        return not (self.habits.compounds and self.productivity.could_join(first, second))

    def accepts(self, word: str, sentence_start: bool) -> bool:
        """Whether a word is right: listed, or explained better as it stands than as any typo."""
        key = self._host.language.fold(word)
        if "-" in word:
            return all(self.accepts(part, sentence_start) for part in word.split("-") if part)
        if (listed := self.lexicon.cost(key)) < math.inf:
            return word != key or not self._is_typo_in_lower_case(key, listed) or key in self.own.vouched
        if key in self.own.vouched:
            return True
        elided, rest = self._host.language.split_elision(key)
        if elided:  # Whether a name's h or y is mute is its owner's business.
            spelt = word[-len(rest) :]
            joins = self._host.language.elides_before(rest) or spelt[0] in "HY"
            return bool(rest) and joins and (spelt[-1].isdigit() or self.accepts(spelt, False))
        if word.isupper() and any(self.lexicon.cost(each) < math.inf for each in self._unspelt(key)):
            return True
        if self._script not in map(_script_of, key):
            return True
        cost = self.cost_as_typed(word, sentence_start)
        return cost < math.inf and not self._has_rival(key, cost)

    def cost_as_typed(self, word: str, sentence_start: bool) -> float:
        """The cost of an unlisted word's being meant: as a form, a name, a code, or a word typed once."""
        return min(self._explanations(word, self._host.language.fold(word), sentence_start))

    def _could_be_compound(self, first: str, second: str) -> bool:
        return not self.habits.compounds or self.productivity.could_join(first, second)

    def _unspelt(self, key: str) -> Iterator[str]:
        """The word with one letter for two that spell it out, as capitals do: STRASSE."""
        for letter, spelling in self._host.language.spelt_out.items():
            for found in re.finditer(spelling, key):
                yield key[: found.start()] + letter + key[found.end() :]

    def _explanations(self, word: str, key: str, sentence_start: bool) -> Iterator[float]:
        yield self.forms.cost(self._host.language.split_elision(key)[1]) + _FORM
        as_name = _NAME + _NAME_LETTER * len(key)
        if any(map(str.isdigit, word)):
            yield as_name + _HAS_DIGIT
        elif word != self._host.language.lower(word):
            yield as_name + _CAPITAL_ANYWAY * (sentence_start or self._host.language.capital_nouns)
        if key in self.own.spellings:
            yield _TYPED_ONCE if self.own.spellings[key].islower() else own_words.COST

    def _find_whether_typo(self, key: str, cost: float) -> bool:
        """Whether lower-case letters that are listed only as a name, as ther might be, are likelier a typo."""
        if cost < _COMMON_NAME or self._host.vocabulary.spellings[self._host.vocabulary.id_of(key)] == key:
            return False
        found = self.finder.nearest(key, [self.lexicon.common, self.lexicon.rare], _ITSELF)
        if not found or self.lexicon.spelling(key, found[0].note) == key:
            return False
        under = cost + _CAPITAL_LEFT_OUT - TYPO
        return any(
            near.error for near in self.finder.nearest(key, [self.lexicon.common], _OTHER_RIVAL, under=under)
        )

    def _find_rival(self, key: str, cost: float) -> bool:
        """A regular compound is no typo for a rare word, nor for another form of itself."""
        if self.habits.compounds and self.productivity.is_regular(key):
            found = self.finder.nearest(key, [self.lexicon.common], _ANY_RIVAL, under=cost - TYPO)
            return any(not near.key.startswith(key[:-_ENDING]) for near in found)
        lexicons = [self.lexicon.common, self.lexicon.rare]
        return bool(self.finder.nearest(key, lexicons, _ANY_RIVAL, under=cost - TYPO))


def _script_of(letter: str) -> str:
    """A letter's script, such as LATIN. A word with no letter of the model's is not for it to judge."""
    return unicodedata.name(letter, "").partition(" ")[0]
