"""Reading and writing the ARPA text format for back-off models."""

import math
import os
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from rerank.errors import RerankError
from rerank.ngram.listing import Listing, from_listings, to_listings
from rerank.ngram.trie import Trie
from rerank.progress import show_progress
from rerank.text.language import Language
from rerank.text.reader import read_verbatim
from rerank.text.vocabulary import RESERVED, Vocabulary

MAX_ORDER = 5
NEVER = -99 * math.log(10)
"""The format's stand-in for the logarithm of zero."""

_COUNT = re.compile(r"ngram\s+(\d{1,3})\s*=\s*(\d{1,18})")
_FIELD = re.compile(r"[^ \t]+")
_ROWS_AT_ONCE = 1 << 16


@dataclass
class _Section:
    promised: int
    words: "array[int]" = field(default_factory=lambda: array("i"))
    scores: "array[float]" = field(default_factory=lambda: array("d"))
    backoffs: "array[float]" = field(default_factory=lambda: array("d"))


def read_arpa(
    path: str | os.PathLike[str], language: Language, encoding: str | None = None
) -> tuple[Vocabulary, Trie]:
    """Read an ARPA file. Scores and spellings are kept, but a file all in capitals is put in lower case."""
    tokens, sections = _parse(path, read_verbatim(path, encoding, language.code))
    spellings = [token.lower() if token.lower() in RESERVED else token for token in tokens]
    letters = "".join(spelling for spelling in spellings if spelling not in RESERVED)
    if letters.isupper():
        spellings = list(map(language.lower, spellings))
    likeliest_first = np.argsort(-np.asarray(sections[0].scores), kind="stable")
    vocabulary = Vocabulary.of((spellings[sections[0].words[at]] for at in likeliest_first), language)
    ids = {spelling: index for index, spelling in enumerate(vocabulary.spellings)}
    renumbered = np.array([ids[spelling] for spelling in spellings], np.int32)
    listings = [
        Listing(
            renumbered[np.asarray(section.words)].reshape(-1, order),
            np.maximum(np.asarray(section.scores) * math.log(10), NEVER),
            np.maximum(np.asarray(section.backoffs) * math.log(10), NEVER),
        )
        for order, section in enumerate(sections, 1)
    ]
    if vocabulary.first_word == len(vocabulary):
        raise RerankError(f"{path} has no words. Import a model of words, not of numbers or symbols.")
    return vocabulary, from_listings(listings, np.full(len(vocabulary), NEVER))


def arpa_text(vocabulary: Vocabulary, trie: Trie) -> Iterator[str]:
    """The file's text, in pieces."""
    listings = to_listings(trie)
    spellings = np.array(vocabulary.spellings, object)
    yield "\\data\\\n"
    for order, listing in enumerate(listings, 1):
        yield f"ngram {order}={len(listing.scores)}\n"
    for order, listing in enumerate(listings, 1):
        yield f"\n\\{order}-grams:\n"
        for start in show_progress(range(0, len(listing.scores), _ROWS_AT_ONCE), f"Writing {order}-grams"):
            rows = slice(start, start + _ROWS_AT_ONCE)
            grams = map(" ".join, spellings[listing.words[rows]].tolist())
            scores, backoffs = ((column[rows] / math.log(10)).tolist() for column in listing[1:])
            yield "".join(
                f"{score:.7g}\t{gram}\t{backoff:.7g}\n" if backoff else f"{score:.7g}\t{gram}\n"
                for score, gram, backoff in zip(scores, grams, backoffs, strict=True)
            )
    yield "\n\\end\\\n"


def _parse(path: str | os.PathLike[str], lines: Iterator[str]) -> tuple[list[str], list[_Section]]:
    numbered = ((number, line.strip(" \t")) for number, line in enumerate(lines, 1))
    if not any(line == "\\data\\" for _, line in numbered):
        raise RerankError(f"{path} is not an ARPA file: it has no \\data\\ line. For text, use rerank train.")
    ids: dict[str, int] = {}
    sections: list[_Section] = []
    order = 0
    for number, line in show_progress(numbered, "Reading n-grams"):
        if line == "\\end\\":
            break
        try:
            if line == f"\\{order + 1}-grams:" and order < len(sections):
                order += 1
            elif line and order:
                _read_entry(line, order, sections[order - 1], ids)
            elif line:
                sections.append(_read_count(line, len(sections) + 1))
        except ValueError as error:
            raise RerankError(f"{path}, line {number}: {error}. Mend the line, or export it again.") from None
    for order, section in enumerate(sections or [_Section(1)], 1):
        if len(section.scores) != section.promised:
            raise RerankError(
                f"{path} promises {section.promised} {order}-grams and has {len(section.scores)}. "
                "Get a whole copy."
            )
    return list(ids), sections


def _read_count(line: str, order: int) -> _Section:
    count = _COUNT.fullmatch(line)
    if not count or int(count[1]) != order:
        raise ValueError(f"expected 'ngram {order}=COUNT' or '\\1-grams:'")
    if order > MAX_ORDER:
        raise ValueError(f"the highest order that can be read is {MAX_ORDER}")
    return _Section(int(count[2]))


def _read_entry(line: str, order: int, section: _Section, ids: dict[str, int]) -> None:
    fields = _FIELD.findall(line)
    try:
        score, backoff = map(float, [fields[0], *(fields[order + 1 :] or ["0"])])
    except ValueError:
        score = backoff = math.nan
    if len(fields) <= order or not (score < 99 and backoff < 99):
        raise ValueError(f"expected a log probability, {order} word(s) and perhaps a back-off weight")
    if order == 1:
        ids.setdefault(fields[1], len(ids))
    try:
        section.words.extend([ids[word] for word in fields[1 : order + 1]])
    except KeyError:
        raise ValueError("a word is not among the 1-grams") from None
    section.scores.append(score)
    section.backoffs.append(backoff)
