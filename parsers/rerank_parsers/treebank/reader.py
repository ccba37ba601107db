"""Reads CoNLL-U and CoNLL-X. What would be misread is refused; annotation guidelines are not checked."""

import os
import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field

from rerank import RerankError, read_lines, show_progress
from rerank_parsers.treebank.sentence import UNSET, EmptyNode, MultiwordToken, Sentence, Word, find_tree_fault

_COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_HEAD = re.compile(r"[0-9]{1,9}|_")


def read_treebank(
    path: str | os.PathLike[str], encoding: str | None = None, language: str = "en"
) -> list[Sentence]:
    """The sentences of a file, which `rerank.read_lines` opens. A fault is a `RerankError` with its line."""
    name = "standard input" if str(path) == "-" else str(path)
    return parse_treebank(show_progress(read_lines(path, encoding, language), f"Reading {name}"), name)


def parse_treebank(lines: Iterable[str], name: str) -> list[Sentence]:
    """The sentences of a file's lines. `name` is for messages."""
    sentences = []
    partial = _PartialSentence(name)
    for number, line in enumerate(lines, 1):
        if line.strip():
            partial.add(line.strip(" "), number)
        elif partial.has_begun():
            sentences.append(partial.finish())
            partial = _PartialSentence(name)
    if partial.has_begun():
        sentences.append(partial.finish())
    return sentences


@dataclass
class _PartialSentence:
    """The sentence being read."""

    file: str
    comments: list[str] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    multiword_tokens: list[MultiwordToken] = field(default_factory=list)
    empty_nodes: list[EmptyNode] = field(default_factory=list)
    word_lines: list[int] = field(default_factory=list)
    range_line: int = 0
    line: int = 0

    def has_begun(self) -> bool:
        return bool(self.words or self.multiword_tokens or self.empty_nodes)

    def add(self, text: str, line: int) -> None:
        self.line = line
        if text.startswith("#"):
            if self.has_begun():
                raise self._fault("a comment inside a sentence. Move it above the first word")
            self.comments.append(text.rstrip("\t"))
            return
        columns = self._split(text)
        identifier = _ID.fullmatch(columns[0])
        if not identifier:
            raise self._fault(f"{columns[0][:20]!r} is not an ID. Use one such as 3, 3-4 or 3.1")
        if identifier[2] == "-":
            self._add_range(int(identifier[1]), int(identifier[3]), columns)
        elif identifier[2] == ".":
            self._add_empty_node(int(identifier[1]), int(identifier[3]), columns)
        else:
            self._add_word(int(identifier[1]), columns)

    def finish(self) -> Sentence:
        if self.multiword_tokens and self.multiword_tokens[-1].last > len(self.words):
            self.line = self.range_line
            raise self._fault("the range goes past the sentence's end. Shorten it, or add its words")
        if not self.words:
            raise self._fault("a sentence without words. Add them, or remove it")
        words = tuple(self.words)
        if fault := find_tree_fault(words):
            self.line = self.word_lines[fault[0] - 1]
            raise self._fault(f"{fault[1]}. Correct the HEAD column")
        return Sentence(words, tuple(self.comments), tuple(self.multiword_tokens), tuple(self.empty_nodes))

    def _split(self, text: str) -> list[str]:
        columns = [column.strip() or column for column in text.rstrip("\t").split("\t")]
        # CoNLL-X files often leave out the last two columns, which hold nothing that is used here.
        if len(columns) == len(_COLUMNS) - 2:
            columns += [UNSET, UNSET]
        if len(columns) != len(_COLUMNS):
            raise self._fault(
                f"expected 10 columns, found {len(columns)}. Give CoNLL-U or CoNLL-X, split by tabs"
            )
        if "" in columns:
            raise self._fault(f"{_COLUMNS[columns.index('')]} is empty. Write _ for no value")
        return columns

    def _add_word(self, number: int, columns: list[str]) -> None:
        # Equal strings become one, which saves memory and speeds up every later lookup.
        _, form, lemma, upos, xpos, feats, head, deprel, deps, misc = map(sys.intern, columns)
        if number != len(self.words) + 1:
            raise self._fault(
                f"expected word {len(self.words) + 1}, found {number}. "
                "Number words from 1, and leave a blank line between sentences"
            )
        if not _HEAD.fullmatch(head):
            raise self._fault(f"HEAD is {head[:20]!r}. Give a word's number, 0 for the root, or _")
        head_number = None if head == UNSET else int(head)
        self.words.append(Word(form, lemma, upos, xpos, feats, head_number, deprel, deps, misc))
        self.word_lines.append(self.line)

    def _add_range(self, first: int, last: int, columns: list[str]) -> None:
        if first != len(self.words) + 1 or last < first:
            raise self._fault(f"the range {first}-{last} is out of place. Put it just above its first word")
        if self.multiword_tokens and self.multiword_tokens[-1].last >= first:
            raise self._fault(f"the range {first}-{last} overlaps the one before. Remove one of them")
        self.multiword_tokens.append(MultiwordToken(first, last, columns[1], columns[5], columns[9]))
        self.range_line = self.line

    def _add_empty_node(self, after: int, index: int, columns: list[str]) -> None:
        expected = 1 + sum(node.after == len(self.words) for node in self.empty_nodes)
        if (after, index) != (len(self.words), expected):
            raise self._fault(
                f"expected empty node {len(self.words)}.{expected}, not {after}.{index}. Move or renumber it"
            )
        self.empty_nodes.append(EmptyNode(after, "\t".join(columns)))

    def _fault(self, message: str) -> RerankError:
        return RerankError(f"{self.file}, line {self.line}: {message}.")
