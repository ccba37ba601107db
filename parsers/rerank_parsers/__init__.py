"""Treebanks, and a tagger, lemmatiser and dependency parser that also follow a sentence as it is typed."""

from rerank_parsers.partial import PartialWord
from rerank_parsers.prefix import Annotations, Extensions, Prefix, StackItem
from rerank_parsers.stanza_adapter import annotate_with_stanza
from rerank_parsers.syntax import Syntax
from rerank_parsers.treebank.drawing import draw_tree
from rerank_parsers.treebank.reader import parse_treebank, read_treebank
from rerank_parsers.treebank.scores import attachment_scores
from rerank_parsers.treebank.sentence import MultiwordToken, Sentence, Word

__all__ = [
    "Annotations",
    "Extensions",
    "MultiwordToken",
    "PartialWord",
    "Prefix",
    "Sentence",
    "StackItem",
    "Syntax",
    "Word",
    "annotate_with_stanza",
    "attachment_scores",
    "draw_tree",
    "parse_treebank",
    "read_treebank",
]
