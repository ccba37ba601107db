"""A model's words, numbered in sorted order so that a prefix is a range of ids."""

import zlib
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from pathlib import Path

from rerank.errors import DamagedFileError
from rerank.text.language import Language, standard_form
from rerank.text.tokens import WORD, Token

UNKNOWN, START, END = range(3)
RESERVED = ("<unk>", "<s>", "</s>")
BAD = "<bad>"
GZIP_SUFFIX = ".gz"

_GZIP = 16 + zlib.MAX_WBITS


class Vocabulary:
    """Symbols (the reserved three, marks, `<num>`), which are only context, and then the words.

    `spellings[id]` is the usual spelling and `keys[id]` the folded one. Only an imported model can have
    two spellings of one key.
    """

    def __init__(self, symbols: Sequence[str], words: Sequence[str], language: Language) -> None:
        """`symbols` starts with the reserved ones, and `words` is in order of key."""
        self.language = language
        self.first_word = len(symbols)
        self.spellings = [*symbols, *words]
        # Most words are their own key: sharing the string saves memory, and time at each start.
        self.keys = [*symbols, *[w if w.islower() and w.isascii() else language.fold(w) for w in words]]
        self._symbol_ids = {symbol: index for index, symbol in enumerate(symbols)}
        self._found: dict[str, int] = {}
        """The words that have been asked for. A table of them all would slow each start."""

    @classmethod
    def of(cls, spellings: Iterable[str], language: Language) -> "Vocabulary":
        """Sort tokens into a vocabulary. Spellings of one key keep their order: put the likeliest first."""
        distinct = dict.fromkeys(spelling for spelling in spellings if spelling not in RESERVED)
        words = sorted(filter(WORD.fullmatch, distinct), key=language.fold)
        return cls([*RESERVED, *sorted(distinct.keys() - words)], words, language)

    @classmethod
    def load(cls, path: Path, language: Language) -> "Vocabulary":
        symbols, _, words = read_vocabulary(path).partition("\n\n")
        return cls(symbols.split("\n"), words.splitlines(), language)

    def save(self, path: Path, compressed: bool = False) -> None:
        (_gzipped(path) if compressed else path).write_bytes(self.as_bytes(compressed))

    def as_bytes(self, compressed: bool) -> bytes:
        lines = [*self.spellings[: self.first_word], "", *self.spellings[self.first_word :], ""]
        content = "\n".join(lines).encode()
        return zlib.compress(content, wbits=_GZIP) if compressed else content

    def __len__(self) -> int:
        return len(self.keys)

    def id_of(self, key: str) -> int:
        """The id of a folded word or a symbol; 0 if it is unknown."""
        if index := self._found.get(key):
            return index
        index = bisect_left(self.keys, key, self.first_word)
        if index < len(self.keys) and self.keys[index] == key:
            self._found[self.keys[index]] = index
            return index
        return self._symbol_ids.get(key, UNKNOWN)

    def id_of_token(self, token: Token) -> int:
        """Like `id_of`, but where an imported model tells spellings or numbers apart, so does this."""
        if not token.is_word:
            return self._symbol_ids.get(token.key) or self._symbol_ids.get(token.text, UNKNOWN)
        first = index = self.id_of(token.key)
        while index + 1 < len(self.keys) and self.keys[index + 1] == token.key:
            index += 1
            if self.spellings[index] == standard_form(token.text):
                return index
        return first


def read_vocabulary(path: Path) -> str:
    """The text that `save` wrote for `path`, compressed or not, and whatever line ends git gave it."""
    compressed = _gzipped(path)
    if not compressed.exists():
        return path.read_bytes().decode().replace("\r\n", "\n")
    try:
        return zlib.decompress(compressed.read_bytes(), _GZIP).decode()
    except (zlib.error, UnicodeError) as error:
        raise DamagedFileError(compressed) from error


def _gzipped(path: Path) -> Path:
    return path.with_name(path.name + GZIP_SUFFIX)
