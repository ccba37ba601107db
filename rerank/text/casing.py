"""Which capitals and apostrophe a word is shown with."""

from collections.abc import Mapping

from rerank.text.language import APOSTROPHES, Language, standard_form
from rerank.text.tokens import Sentence
from rerank.text.vocabulary import Vocabulary

_LOWER_CASE_FAVOUR = 2.0
"""Titles and names inflate a word's capitalised count, and a stray capital costs more keys to mend."""


def as_typed(word: str, typed: str, sentence_start: bool, language: Language) -> str:
    """`word` in its usual spelling, changed to follow what was typed of it and its place in the sentence."""
    if typed and not typed.islower():
        word = _with_typed_capitals(word, standard_form(typed), language)
    elif sentence_start and not _has_inner_capital(word, language):
        word = language.capitalise(word)
    if not typed.isascii():
        word = word.replace("'", next((mark for mark in typed if mark in APOSTROPHES), "'"))
    return word


def is_shouted(tokens: Sentence, vocabulary: Vocabulary, may_be_one_word: bool) -> bool:
    """Whether a sentence ends in two words in capitals, or is just one. Acronyms and lone letters tell nothing."""
    shouted = 0
    for text, key, is_word in reversed(tokens):
        if is_word and not text.isupper():
            return False
        if is_word and len(text) > 1 and (known := vocabulary.id_of(key)):
            shouted += not vocabulary.spellings[known].isupper()
        if shouted > 1:
            return True
    return bool(shouted) and may_be_one_word


def usual_spelling(
    key: str, inside: Mapping[str, float], opening: Mapping[str, float], language: Language
) -> str:
    """Choose among a word's spellings, by how often each stood inside a sentence, or else opened one."""
    if key in language.always_capital:
        return language.capitalise(key)
    if inside:
        spelling = max(sorted(inside), key=lambda s: inside[s] * (_LOWER_CASE_FAVOUR if s.islower() else 1))
    else:
        spelling = max(sorted(opening, reverse=True), key=opening.__getitem__)
    elided, rest = language.split_elision(spelling)
    if elided:
        return language.lower(elided) + rest
    return spelling if inside or any(map(str.isupper, spelling[1:])) else language.lower(spelling)


def _with_typed_capitals(word: str, typed: str, language: Language) -> str:
    elided, rest = language.split_elision(word)
    if elided and " " in typed:  # It takes the place of two words: de Eu becomes d'Eu.
        typed = typed[: len(elided) - 1] + typed.partition(" ")[2]
    own_capitals = 1 + bool(elided and rest[:1].isupper())  # L'E is on its way to L'Europe.
    if typed.isupper() and sum(map(str.isupper, typed)) > own_capitals:
        return language.upper(word)
    if word[:1].islower() and _has_inner_capital(word, language) and not any(map(str.isupper, typed[1:])):
        return word  # The capital of Ipa is the sentence's, or the person's guess.
    capitals = (letter.isupper() for letter in typed if letter != "'")
    return "".join(language.upper(c) if c != "'" and next(capitals, False) else c for c in word)


def _has_inner_capital(word: str, language: Language) -> bool:
    """Whether a word is like iPhone, which keeps its spelling at the start of a sentence."""
    return any(map(str.isupper, word.partition(" ")[0][1:])) and not language.split_elision(word)[0]
