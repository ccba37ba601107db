"""What `suggest` returns."""

from collections.abc import Iterable
from dataclasses import dataclass

from rerank.text.language import Language
from rerank.text.spacing import ANY_LANGUAGE, rest_of_word, space_after, space_at_mark, space_before


class _InLanguage:
    """Whose spacing a pick follows. It is no field, so it stays out of comparisons and of JSON."""

    __slots__ = ("_language",)
    _language: Language


@dataclass(slots=True)
class Suggestion(_InLanguage):
    word: str
    score: float
    """Higher is better. Under the log-linear mix it is a logarithm, and so mostly negative."""
    kind: str
    """`next`, `completion` or `keypad`, or what a generator called it."""
    start: int
    end: int
    """The word replaces `text[start:end]`. That goes beyond the cursor if it stands inside a word."""
    parts: dict[str, float]
    """Each scorer's share; they sum to `score`."""

    def apply(self, text: str, then: str = "") -> str:
        """The text after this pick, and after `then` is typed. `text` may go on beyond the cursor.

        The pick adds a space, unless one follows already, or punctuation that belongs to the word.
        Letters after the cursor are replaced too, if the word goes on with them.
        """
        end, insert = self.replacement(text, then)
        return text[: self.start] + insert + text[end:]

    def replacement(self, text: str, then: str = "") -> tuple[int, str]:
        """Where the text that `apply` replaces ends, and what takes its place."""
        before, typed, rest = text[: self.start], text[self.start : self.end], rest_of_word(text[self.end :])
        goes_on = typed and self.word.casefold().startswith((typed + rest).casefold())
        end = self.end + (len(rest) if goes_on else 0)
        language = getattr(self, "_language", ANY_LANGUAGE)
        lead = "" if typed else space_before(before, self.word, language)
        if before[-1:].strip():
            lead = lead or space_at_mark(before, self.word[:1], language)
        trail = space_after(before + lead, self.word, then + text[end:], language)
        return end, lead + self.word + trail + then


def set_language(suggestions: Iterable[_InLanguage], language: Language) -> None:
    """Have these picks spaced as that language has it."""
    for suggestion in suggestions:
        suggestion._language = language
