"""Pairing the spellings that differ between two varieties of a language, such as color and colour."""

import re
from collections.abc import Iterator, Sequence, Set
from pathlib import Path

import rerank
from rerank_plugins.spelling.habits import Habits


def variant_pairs(host: rerank.Host, dictionaries: Sequence[Path], habits: Habits) -> list[str]:
    """Lines of two spellings. Each is in just one dictionary, and the vocabulary has at least one."""
    if len(dictionaries) != 2:
        raise rerank.RerankError("The varieties of spelling must be two dictionaries. Name two files.")
    first, second = (
        {word for word, _ in rerank.read_word_list(path, None, host.language.code) if word.islower()}
        for path in dictionaries
    )
    only_second, known = second - first, host.vocabulary.id_of
    lines = []
    for word in sorted(first - second):
        other = _counterpart(word, only_second, habits)
        if other and (known(word) or known(other)):
            lines.append(f"{word} {other}")
    return lines


def _counterpart(word: str, among: Set[str], habits: Habits) -> str | None:
    """The word that one change leads to, or else two, as from colorize to colourise."""
    once = list(_changed(word, habits))
    twice = (further for each in once for further in _changed(each, habits))
    return next(filter(among.__contains__, once), None) or next(filter(among.__contains__, twice), None)


def _changed(word: str, habits: Habits) -> Iterator[str]:
    for pattern, replacement in habits.variants:
        for match in re.finditer(pattern, word):
            yield word[: match.start()] + replacement + word[match.end() :]
