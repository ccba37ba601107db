"""The `offensive` filter: what is never suggested, or only when asked for, though anyone may type it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import filterfalse
from pathlib import Path

from rerank.contract.candidates import Candidates
from rerank.contract.context import Context
from rerank.contract.host import Host
from rerank.text.tokens import NUMBER_BEFORE_LETTERS, WORD

_MOST_OF_A_WORD = 2 / 3
_FEWEST_LETTERS = 3
_MOST_REMEMBERED = 1 << 15


class Offensive:
    """Keeps slurs and swearing out of suggestions, and guarded words until most of one is typed.

    Only the list of the model's language applies: an English insult can be an everyday Swedish word.
    """

    def __init__(self, host: Host) -> None:
        self._profile = host.profile
        self._list = WordList(host.language.code)
        self._is_free = self._list.is_free
        self._free: set[str] = set()
        """Keys that have been found free. Most lists have few others."""

    def keep(self, context: Context, candidates: Candidates) -> list[bool]:
        if len(self._free) > _MOST_REMEMBERED:
            self._free = set()
        free, keys = self._free, candidates.keys
        free.update(filter(self._is_free, filterfalse(free.__contains__, keys)))
        if free.issuperset(keys):
            return [True] * len(keys)
        return [key in free or self._is_meant(context, candidates, at) for at, key in enumerate(keys)]

    def _is_meant(self, context: Context, candidates: Candidates, at: int) -> bool:
        key = candidates.keys[at]
        listed = [word for word in _words_in(key) if not self._is_free(word)]
        if not candidates.words[at].islower() and all(map(self._is_own_name, listed)):
            return True
        if not self._list.is_clean(key):
            return False
        is_correction = key in candidates.proposals and candidates.proposals[key].kind == "correction"
        return key == context.prefix if is_correction else _is_typed(context, key)

    def _is_own_name(self, key: str) -> bool:
        """Whether the person writes it with a capital inside sentences, as they would Dick."""
        word = self._profile.word(key) if key in self._list.names else None
        return bool(word and word.spelling.istitle() and (word.votes or word.listed))


def _is_typed(context: Context, key: str) -> bool:
    """Whether most of a word has been. A keypad's keys could mean much else, so there it takes them all."""
    if context.tokens and context.tokens[-1].key == NUMBER_BEFORE_LETTERS:
        return False
    if context.keys:
        return len(context.prefix) + len(context.keys) >= len(key.replace("'", ""))
    return len(context.prefix) >= max(_MOST_OF_A_WORD * len(key), _FEWEST_LETTERS)


class WordList:
    """A language's list. Its sections are `[hidden]`, `[guarded]` and `[names]`."""

    def __init__(self, language_code: str) -> None:
        path = Path(__file__).with_name(f"offensive-{language_code}.txt")
        sections: dict[str, list[str]] = defaultdict(list)
        entries: list[str] = []
        for line in path.read_text("utf-8").splitlines() if path.exists() else []:
            if line.startswith("["):
                entries = sections[line.strip("[]")]
            else:
                entries += line.partition("#")[0].split()
        self._hidden = _Entries(sections["hidden"])
        self._listed = _Entries(sections["hidden"] + sections["guarded"])
        self.names = frozenset(sections["names"])

    def is_clean(self, key: str) -> bool:
        """Whether a word or phrase has no slur or swearing."""
        return not any(map(self._hidden.has, _words_in(key)))

    def is_free(self, key: str) -> bool:
        """Whether it has no guarded word either."""
        return not (self._listed.has(key) if key.isalpha() else any(map(self._listed.has, _words_in(key))))


class _Entries:
    def __init__(self, listed: Sequence[str]) -> None:
        self._words = {entry for entry in listed if "*" not in entry}
        self._beginnings = tuple(entry[:-1] for entry in listed if entry.find("*") == len(entry) - 1)
        self._patterns = re.compile(
            "|".join(entry.replace("*", ".*") for entry in listed if "*" in entry[:-1])
        )

    def has(self, word: str) -> bool:
        return (
            word in self._words or word.startswith(self._beginnings) or bool(self._patterns.fullmatch(word))
        )


def _words_in(key: str) -> list[str]:
    return [key] if key.isalpha() else WORD.findall(key.replace("'", " "))
