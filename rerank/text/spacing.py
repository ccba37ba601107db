"""The spaces round a picked word: one rule for `apply`, the servers and the page."""

import regex

from rerank.text.language import APOSTROPHES, Language
from rerank.text.tokens import LONGEST_WORD

_CLOSING = ".,!?;:)]}…।॥"
_JOINING = "-/@"
"""These take the place of the pick's space, where closing marks go before it."""
_OPENING = "([{¿¡#_" + _JOINING
_ASKING = ("?", "!")
_DOUBLE_QUOTES = '"“”„«»'
_DOUBLE_QUOTE = regex.compile(f"[{_DOUBLE_QUOTES}]")
_OPEN_SINGLE_QUOTE = regex.compile(r"(?r)(?<![^\s(\[{\"“])['‘](?:[^'’]|(?<=\w)['’](?=\w))*$")
_ADDRESS = regex.compile(r"\w@|://|(?<!\w)www\.")
_REST_OF_WORD = regex.compile(rf"(?:[{APOSTROPHES}]?[\p{{L}}\p{{M}}\u200c\u200d])+")
_LONGEST_QUOTATION = 1000
ANY_LANGUAGE = Language("und")


def in_address(text: str) -> bool:
    """Whether `text` ends inside an e-mail or web address."""
    run = text[text.rfind(" ") + 1 :]
    return bool(run and not run.isalpha() and _ADDRESS.search(_last_run(run)))


def rest_of_word(after: str) -> str:
    """The letters that stand right after the cursor."""
    found = _REST_OF_WORD.match(after[:LONGEST_WORD])
    return found[0] if found else ""


def space_before(before: str, word: str, language: Language = ANY_LANGUAGE) -> str:
    """What goes between the text and a word of which nothing was typed."""
    run = _last_run(before)
    if not run or run[-1].isalpha() or word[:1] in _CLOSING or in_address(run):
        return ""
    if run[-1] in language.spaced_marks:
        return " "
    if run[-1] in _DOUBLE_QUOTES:
        opens = _in_double_quotes(before)
    elif run[-1] in "'‘":
        opens = bool(_OPEN_SINGLE_QUOTE.match(run)) and not any(map(str.isalnum, run))
    else:
        opens = run[-1] in _OPENING and run.strip("-") != "" and not run.endswith("--")
    return "" if opens else " "


def space_at_mark(before: str, mark: str, language: Language) -> str:
    """What goes between the text and a closing mark: a space in `Ça va ?`, but no second one in `Quoi ?!`"""
    is_spaced = mark and mark in language.spaced_marks and not (mark in _ASKING and before.endswith(_ASKING))
    return " " if is_spaced else ""


def space_after(before: str, word: str, after: str, language: Language = ANY_LANGUAGE) -> str:
    """What goes between a picked word and the text after it. Only a whole address is followed by a space."""
    if after[:1].isspace() or (in_address(before) and not in_address(word)):
        return ""
    if word in ("¿", "¡") or language.fold(word) in language.elisions or after.startswith("'s"):
        return ""
    if after and after[0] in closers(before + word):
        return space_at_mark(before + word, after[0], language)
    return " "


def closers(text: str, language: Language = ANY_LANGUAGE) -> dict[str, str]:
    """For each key that closes up to the word that `text` ends in, what takes the place of the space between."""
    quotes = _DOUBLE_QUOTES.replace("„", "") if _in_double_quotes(text) else ""
    quotes += "'" if _OPEN_SINGLE_QUOTE.search(_paragraph(text)) else ""
    closing = {
        mark: f"{space_at_mark(text.rstrip(' '), mark, language)}{mark} " for mark in f"{_CLOSING}’{quotes}"
    }
    return closing | {mark: mark for mark in _JOINING}


def _last_run(text: str) -> str:
    return "" if not text or text[-1].isspace() else text[-_LONGEST_QUOTATION:].rsplit(None, 1)[-1]


def _paragraph(text: str) -> str:
    return text[-_LONGEST_QUOTATION:].rpartition("\n")[2]


def _in_double_quotes(text: str) -> bool:
    """Languages differ in which mark opens, so any does, but for the inches in 5"."""
    paragraph, is_open = _paragraph(text), False
    for mark in _DOUBLE_QUOTE.finditer(paragraph):
        is_open = not is_open and not paragraph[: mark.start()][-1:].isalnum()
    return is_open
