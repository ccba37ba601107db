"""The class of each tag of Universal Dependencies, Brown, LOB and the Penn Treebank."""

import functools
import re

from rerank_plugins.vocabulary.words import WordClass

_TAGS = {
    WordClass.NAME: r"PROPN|NNPS?|NP.*",
    WordClass.NOUN: r"NOUN|NN.*|NR.*",
    WordClass.VERB: r"VERB|VB.?",
    WordClass.ADJECTIVE: r"ADJ|JJ.?|JNP",
    WordClass.ADVERB: r"ADV|RB.?",
    # Interjections are few, and a share by written text would leave out "hello".
    WordClass.CLOSED: r"""INTJ|UH|ADP|AUX|[CS]?CONJ|DET|NUM|PART|PRON
        |AB.|APS?|ATI?|BE.*|CC|CD.*|CS|DO.?|DT.?|EX|HV.?|IN|MD|OD|PDT|PN|PP.*|PRP|QLP?|R[INP]|TO|W.{1,3}|XNOT|\*""",
}
_STEM = re.compile(r"\*|[A-Z0-9]*")
"""Leaves out what Brown and LOB add for titles, genitives, negation and contractions."""


@functools.lru_cache(1024)
def class_of(tag: str) -> WordClass | None:
    """A tag's class; None for marks, symbols, foreign words and tags that are not known."""
    stem = _STEM.findall(tag.upper())[0]
    return next((each for each, tags in _TAGS.items() if re.fullmatch(tags, stem, re.VERBOSE)), None)
