"""Aspell, Hunspell and symspellpy, each behind `accepts(word)` and `corrections(word, context)`.

They need: apt-get install aspell-en aspell-sv aspell-ta hunspell-en-us hunspell-sv libhunspell-1.7-0
           pip install symspellpy
"""

import ctypes
import tempfile
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path

from symspellpy import SymSpell, Verbosity

_Pointer = ctypes.c_void_p
_LOCALES = {"en": "en_US", "sv": "sv_SE"}


class Aspell:
    """In its default mode, with Debian's dictionary."""

    def __init__(self, language: str) -> None:
        self._library = library = ctypes.CDLL("libaspell.so.15")
        for name in ["new_aspell_config", "new_aspell_speller", "to_aspell_speller"]:
            getattr(library, name).restype = _Pointer
        library.aspell_speller_suggest.restype = library.aspell_word_list_elements.restype = _Pointer
        library.aspell_string_enumeration_next.restype = ctypes.c_char_p
        settings = _Pointer(library.new_aspell_config())
        library.aspell_config_replace(
            settings, b"lang", (_LOCALES["en"] if language == "en" else language).encode()
        )
        library.aspell_config_replace(settings, b"encoding", b"utf-8")
        attempt = _Pointer(library.new_aspell_speller(settings))
        if library.aspell_error_number(attempt):
            raise SystemExit(f"Aspell has no dictionary for {language}. Install aspell-{language}.")
        self._speller = _Pointer(library.to_aspell_speller(attempt))

    def accepts(self, word: str) -> bool:
        return self._library.aspell_speller_check(self._speller, word.encode(), -1) == 1

    def corrections(self, word: str, context: str) -> list[str]:
        listed = self._library.aspell_speller_suggest(self._speller, word.encode(), -1)
        if not listed:
            return []
        elements = _Pointer(self._library.aspell_word_list_elements(_Pointer(listed)))
        found = list(iter(lambda: self._library.aspell_string_enumeration_next(elements), None))
        self._library.delete_aspell_string_enumeration(elements)
        return [each.decode() for each in found]


class Hunspell:
    """With Debian's dictionary. Tamil has none, so it gets a word list, without the slow n-gram search."""

    def __init__(self, language: str, counts: Mapping[str, int]) -> None:
        self._library = ctypes.CDLL("libhunspell-1.7.so.0")
        self._library.Hunspell_create.restype = _Pointer
        self._library.Hunspell_get_dic_encoding.restype = ctypes.c_char_p
        self._scratch = tempfile.TemporaryDirectory()
        stem = Path(self._scratch.name, "list") if counts else Path("/usr/share/hunspell", _LOCALES[language])
        affixes, words = stem.with_suffix(".aff"), stem.with_suffix(".dic")
        if counts:
            affixes.write_text(
                f"SET UTF-8\nMAXNGRAMSUGS 0\nTRY {''.join(sorted(set(''.join(counts))))}\n", "utf-8"
            )
            words.write_text("\n".join([str(len(counts)), *counts, ""]), "utf-8")
        self._handle = _Pointer(self._library.Hunspell_create(bytes(affixes), bytes(words)))
        self._encoding = self._library.Hunspell_get_dic_encoding(self._handle).decode()

    def accepts(self, word: str) -> bool:
        return bool(self._library.Hunspell_spell(self._handle, word.encode(self._encoding, "replace")))

    def corrections(self, word: str, context: str) -> list[str]:
        listed = ctypes.POINTER(ctypes.c_char_p)()
        count = self._library.Hunspell_suggest(
            self._handle, ctypes.byref(listed), word.encode(self._encoding, "replace")
        )
        found = [listed[at].decode(self._encoding) for at in range(count)]
        self._library.Hunspell_free_list(self._handle, ctypes.byref(listed), count)
        return found


class Symspell:
    """Up to two edits, with its own English list or the one given."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self._index = SymSpell(max_dictionary_edit_distance=2)
        if not counts:
            self._index.load_dictionary(str(files("symspellpy") / "frequency_dictionary_en_82_765.txt"), 0, 1)
        for word, count in counts.items():
            self._index.create_dictionary_entry(word, count)

    def accepts(self, word: str) -> bool:
        return word.lower() in self._index.words

    def corrections(self, word: str, context: str) -> list[str]:
        return [found.term for found in self._index.lookup(word.lower(), Verbosity.ALL)]
