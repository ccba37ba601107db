"""The `offensive` filter: slurs and swearing are never suggested, though anyone may type them."""

import functools
import re
from pathlib import Path

from rerank.contract.candidates import Candidates
from rerank.contract.context import Context
from rerank.contract.host import Host


class Offensive:
    """Keeps slurs and swearing out of suggestions.

    Only the list of the model's language applies: an English insult can be an everyday Swedish word.
    """

    def __init__(self, host: Host) -> None:
        self._is_clean = functools.lru_cache(1 << 14)(WordList(host.language.code).is_clean)

    def keep(self, context: Context, candidates: Candidates) -> list[bool]:
        return list(map(self._is_clean, candidates.keys))


class WordList:
    def __init__(self, language_code: str) -> None:
        path = Path(__file__).with_name(f"offensive-{language_code}.txt")
        lines = path.read_text("utf-8").splitlines() if path.exists() else []
        listed = [entry for line in lines for entry in line.partition("#")[0].split()]
        self._words = {entry for entry in listed if "*" not in entry}
        self._patterns = re.compile("|".join(entry.replace("*", ".*") for entry in listed if "*" in entry))

    def is_clean(self, key: str) -> bool:
        words = [key] if key.isalpha() else re.findall(r"[^\W\d_]+", key)
        return not any(word in self._words or self._patterns.fullmatch(word) for word in words)
