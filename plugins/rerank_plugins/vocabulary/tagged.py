"""Reading a tagged corpus: a treebank, or running text of word/tag or word_TAG."""

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import rerank
from rerank_parsers import read_treebank
from rerank_plugins.vocabulary.tagsets import class_of
from rerank_plugins.vocabulary.words import WordClass

_LINES_SAMPLED = 200
_IN_TITLE = ("-tl", "-hl")


class Tagged(NamedTuple):
    form: str
    word_class: WordClass | None
    lemma: str | None
    shows_spelling: bool
    """False where any word might have a capital: in a title, or after a mark that is not a comma."""


def read_tagged(path: Path, encoding: str | None, language: str) -> Iterator[Tagged]:
    if path.exists() and not path.is_file():
        raise rerank.RerankError(f"{path} is not a file. Name each file of the tagged corpus.")
    lines = rerank.read_lines(path, encoding, language)
    text = (line for line in lines if line.strip() and not line.startswith("# "))
    opening = list(itertools.islice(text, _LINES_SAMPLED))
    if any(line.count("\t") >= 7 and line.lstrip()[0].isdigit() for line in opening):
        yield from _from_treebank(path, encoding, language)
        return
    tokens = " ".join(opening).split()
    marked = {mark: sum(mark in token[1:-1] for token in tokens) for mark in "/_"}
    mark = max(marked, key=marked.__getitem__)
    if 2 * marked[mark] <= len(tokens):
        raise rerank.RerankError(
            f"{path} is not a tagged corpus. Give CoNLL-U, or text of word/tag or word_TAG."
        )
    for line in rerank.show_progress(itertools.chain(opening, text), f"Reading {path}"):
        before = ""
        for token in line.split():
            form, _, tag = token.rpartition(mark)
            yield Tagged(form, class_of(tag), None, _runs_on(before) and not tag.lower().endswith(_IN_TITLE))
            before = form


def _from_treebank(path: Path, encoding: str | None, language: str) -> Iterator[Tagged]:
    """A token of several words, such as `don't`, has the class of its first."""
    for sentence in read_treebank(path, encoding, language):
        before = ""
        for form, (word, *more) in sentence.tokens():
            if "Typo=Yes" not in word.feats:
                lemma = None if more or word.lemma == "_" else word.lemma
                yield Tagged(form, class_of(word.upos), lemma, _runs_on(before))
            before = form


def _runs_on(form: str) -> bool:
    return form == "," or form[:1].isalnum()
