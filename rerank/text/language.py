"""A language's rules for matching and capitalising words."""

import functools
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from rerank.errors import RerankError

TEXT_RULES = 3
"""The newest version of the rules. A stored model keeps its own."""
_TOKENISER_RULES = 2
"""The last version that changed every language. Later ones count only for the languages that they name."""
APOSTROPHES = "'’‘ʼ´"

_ANY_APOSTROPHE = re.compile(f"[{APOSTROPHES[1:]}]")
_LANGUAGE_TAG = re.compile(r"([A-Za-z]{2,3})([-_][A-Za-z0-9]+)*")


@dataclass(frozen=True, eq=False)
class Language:
    """The rules of one language. languages.toml explains the fields."""

    code: str
    code_pages: tuple[str, ...] = ()
    abbreviations: frozenset[str] = frozenset()
    always_capital: frozenset[str] = frozenset()
    optional_accents: str = ""
    dotless_i: bool = False
    layout: str = "en"
    lettered: frozenset[str] = frozenset()
    text_rules: int = 1
    before_ordinals: frozenset[str] = frozenset()
    capital_nouns: bool = False
    elisions: Mapping[str, str] = field(default_factory=dict)
    elide_before: str = "(?!)"
    spelt_out: Mapping[str, str] = field(default_factory=dict)
    spaced_marks: str = ""
    opening_marks: str = ""

    def fold(self, text: str) -> str:
        """The form in which words are compared: lower case, NFC, and one kind of apostrophe."""
        if text.isascii() and not self.dotless_i:
            return text.lower()
        # Which sigma `lower` gives depends on the letters after it, and a prefix has none yet.
        return unicodedata.normalize("NFC", self.lower(standard_form(text)).replace("ς", "σ"))

    def lower(self, text: str) -> str:
        return (text.replace("I", "ı") if self.dotless_i else text).replace("İ", "i").lower()

    def upper(self, text: str) -> str:
        return (text.replace("i", "İ") if self.dotless_i else text).upper()

    def capitalise(self, word: str) -> str:
        return self.upper(word[:1]) + word[1:]

    def split_elision(self, word: str) -> tuple[str, str]:
        """The elided word that `word` begins with, or "", and the rest: `l'orange` is `l'` and `orange`."""
        end = word.find("'") + 1
        return (word[:end], word[end:]) if word[:end].lower() in self.elisions else ("", word)

    def elides_before(self, key: str) -> bool:
        """Whether an elided word joins this folded one, as it does `orange` and `hôpital`, but not `haricot`."""
        return bool(self._elide_before.match(key))

    def elision_of(self, key: str) -> str:
        """What a folded word becomes when it joins the next, or "": `l'` for `la`."""
        return self._elision_of.get(key, "")

    @functools.cached_property
    def _elide_before(self) -> re.Pattern[str]:
        return re.compile(self.elide_before)

    @functools.cached_property
    def _elision_of(self) -> dict[str, str]:
        return {full: elided for elided, forms in self.elisions.items() for full in forms.split()}


def standard_form(text: str) -> str:
    """`text` in NFC with straight apostrophes, and its capitals kept."""
    return text if text.isascii() else unicodedata.normalize("NFC", _ANY_APOSTROPHE.sub("'", text))


def bare_letter(letter: str) -> str:
    """A letter without its accents."""
    return unicodedata.normalize("NFD", letter)[0]


@functools.cache
def language_for(code: str, text_rules: int = TEXT_RULES) -> Language:
    """The rules for an ISO 639 code such as `sv` or `en-GB`; neutral ones where we have none."""
    tag = _LANGUAGE_TAG.fullmatch(code)
    if not tag:
        raise RerankError(f"{code!r} is not a language code. Use one such as en, sv or pt-BR.")
    base = tag[1].lower()
    rules = tomllib.loads(Path(__file__).with_name("languages.toml").read_text("utf-8")).get(base, {})
    changes = rules.pop("since", {})
    versions = [version for version in range(2, text_rules + 1) if str(version) in changes]
    for version in versions:
        rules |= changes[str(version)]
    text_rules = max([min(text_rules, _TOKENISER_RULES), *versions])
    for name in ("abbreviations", "always_capital", "lettered", "before_ordinals"):
        rules[name] = frozenset(rules.get(name, "").split())
    return Language(base, tuple(rules.pop("code_pages", ())), **rules, text_rules=text_rules)
