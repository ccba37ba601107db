"""Vetting a text's words against dictionaries, and adding the words that a recipe insists on."""

from collections.abc import Iterable

from rerank.text.language import Language, standard_form
from rerank.text.word_lists import read_word_list
from rerank.training.listed_words import ListedWords
from rerank.training.recipe import Locator, Words

_SHORT = 4
_EDITED_FOR_A_WORD, _EDITED_FOR_A_SHORT_WORD = 3, 7
_EDITED_FOR_A_NAME = 2
_ANY_FOR_A_NAME = 4
"""In how many sources a word that no dictionary has must stand. A common typo gets into two edited ones,
and a scrap of a word into more."""


class Vetting:
    def __init__(self, rules: Words, locate: Locator, language: Language) -> None:
        self._language = language
        self._entries = {
            standard_form(entry)
            for name in rules.dictionaries
            for entry, _ in read_word_list(locate(name), rules.encoding, language.code)
        }
        self._keys = set(map(language.fold, self._entries))
        self._listed = ListedWords(map(locate, rules.keep_lists), language, rules.encoding).spellings
        self._kept = {language.fold(word): word for word in rules.keep}

    def may_pass(self, key: str, sources: int) -> bool:
        """Whether a word may be real though edited text lacks it."""
        key = self._language.split_elision(key)[1]
        return key in self._keys or (bool(self._keys) and sources >= _ANY_FOR_A_NAME)

    def passes(self, key: str, spelling: str, edited_sources: int, sources: int) -> bool:
        """Whether a word is real. A name in a dictionary does not vouch for its letters in lower case."""
        if not self._entries or key in self._listed or key in self._kept:
            return True
        key, spelling = (self._language.split_elision(word)[1] for word in (key, spelling))
        if spelling == key:
            needed = _EDITED_FOR_A_WORD if len(key) > _SHORT else _EDITED_FOR_A_SHORT_WORD
            return key.removesuffix("'s") in self._entries or edited_sources >= needed
        listed = key.removesuffix("'s") in self._keys
        return listed or edited_sources >= _EDITED_FOR_A_NAME or sources >= _ANY_FOR_A_NAME

    def with_kept(self, words: Iterable[str]) -> list[str]:
        """The words and the recipe's own. `keep` overrules the text's spelling, and `keep_lists` do not."""
        return list(
            (self._listed | {self._language.fold(word): word for word in words} | self._kept).values()
        )
