"""Twelve-key layouts: which letters share a key."""

import os
import tomllib
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from rerank.errors import RerankError, unknown_name
from rerank.text.language import Language, bare_letter
from rerank.text.tokens import LONGEST_WORD

LayoutSource = str | os.PathLike[str] | Mapping[str, str]

_KEYS = tuple("0123456789*#")
_MOST_LETTERS = 1000
_SHIPPED = Path(__file__).with_name("layouts")


class Layout:
    """The key of each letter. One that no key lists sits on the key of its bare form: é is with e."""

    def __init__(self, letters_by_key: Mapping[str, str], language: Language) -> None:
        self._key_by_letter: dict[str, str] = {}
        self.letters_by_key: dict[str, str] = {}
        for written, letters in letters_by_key.items():
            key = _usual_width(str(written))
            if key not in _KEYS or not isinstance(letters, str) or len(letters) > _MOST_LETTERS:
                raise RerankError(f'Bad layout entry {key!r}. Give a digit, * or # its letters: 2 = "abc".')
            self.letters_by_key[key] = letters = _usual_width(letters)
            for letter in "".join(language.fold(letters).split()):
                if self._key_by_letter.setdefault(letter, key) != key:
                    raise RerankError(f"The layout has {letter!r} on two keys. Keep one of them.")
        if not self._key_by_letter:
            raise RerankError('The layout has no letters. Give each key a line such as: 2 = "abc".')
        self._keys = "".join(sorted(set(self._key_by_letter.values())))
        self.punctuation_key = next((key for key, on_it in self.letters_by_key.items() if on_it == "'"), None)
        """The key that has only the apostrophe, if any. After a word it gives other marks too."""

    def key_for(self, letter: str) -> str | None:
        """The key of a folded letter."""
        return self._key_by_letter.get(letter) or self._key_by_letter.get(bare_letter(letter))

    def keys_for(self, word: str) -> str | None:
        """The presses that spell a folded word, or None if a letter has no key. An apostrophe needs none."""
        keys = [self.key_for(letter) or ("" if letter == "'" else "?") for letter in word]
        return None if "?" in keys else "".join(keys)

    def one_key_off(self, keys: str) -> list[str]:
        """The presses with any one changed, or with one that repeats left out. Two say too little for that."""
        if not 2 < len(keys) <= LONGEST_WORD:
            return []
        changed = [keys[:at] + key + keys[at + 1 :] for at in range(len(keys)) for key in self._keys]
        undoubled = [keys[:at] + keys[at + 1 :] for at in range(1, len(keys)) if keys[at] == keys[at - 1]]
        return [each for each in dict.fromkeys(undoubled + changed) if each != keys]

    def check(self, keys: str) -> None:
        if not isinstance(keys, str):
            raise RerankError('keys must be a string of digits, such as "4663".')
        if stray := keys.strip(self._keys):
            raise RerankError(f"{stray[0]!r} is not a letter key of this layout. Use only {self._keys}.")


def _usual_width(text: str) -> str:
    """`text` with plain letters for the full-width ones that an East Asian input method types."""
    return "".join(
        unicodedata.normalize("NFKC", each) if unicodedata.east_asian_width(each) == "F" else each
        for each in text
    )


def open_layout(source: LayoutSource, language: Language) -> Layout:
    """A shipped layout by name, the user's own TOML file, or a mapping from key to letters."""
    if isinstance(source, Mapping):
        return Layout(source, language)
    shipped = {file.stem: file for file in _SHIPPED.glob("*.toml")}
    if isinstance(source, str) and source in shipped:
        return Layout(tomllib.loads(shipped[source].read_text("utf-8")), language)
    if not Path(source).exists():
        raise unknown_name("layout or layout file", str(source), shipped)
    from rerank.text.toml_file import read_toml

    return Layout(read_toml(source), language)
