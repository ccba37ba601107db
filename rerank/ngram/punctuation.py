"""Words with a mark after them, for the keypad's punctuation key."""

from rerank.contract.candidates import Candidates, Proposal
from rerank.contract.context import Context
from rerank.contract.host import NgramModel
from rerank.text.tokens import Token
from rerank.text.vocabulary import Vocabulary

MARKS = (".", ",", "?", "!")
_WORDS = 3
_LEAST_SHARE = 0.01
"""Of each mark. Pruning leaves the table little to say of some."""


def with_marks(ngram: NgramModel, vocabulary: Vocabulary, context: Context, others: Candidates) -> Candidates:
    """`others`, and the likeliest words of the keys before the last, with each mark. Each keeps its word's id.

    With no word begun they are the marks alone, which close up to the word before, and those that open: ¿
    """
    rows = [*zip(others.words, others.keys, others.ids, strict=True)]
    if context.prefix or context.keys[:-1]:
        found = ngram.generate(context._replace(keys=context.keys[:-1], completions=False), _WORDS)
        stems = [
            row for row in zip(found.words, found.keys, found.ids, strict=True) if not row[1].endswith(MARKS)
        ]
        proposals = {}
    else:
        spaces = len(context.text) - len(context.text.rstrip(" "))
        stems = [] if context.sentence_start else [("", "", 0)]
        proposals = {mark: Proposal(mark, "keypad", spaces) for mark in MARKS if stems}
        rows += [(mark, mark, vocabulary.id_of(mark)) for mark in vocabulary.language.opening_marks]
    rows += [(word + mark, key + mark, word_id) for word, key, word_id in stems for mark in MARKS]
    words, keys, ids = zip(*rows, strict=True) if rows else ((), (), ())
    marked = Candidates(words, keys, ids, proposals)
    marked.from_vocabulary = True
    return marked


def mark_share(ngram: NgramModel, vocabulary: Vocabulary, context: Context, key: str) -> float:
    """The probability of the mark that `key` ends in, after the rest of it; 1 if there is none."""
    if not key.endswith(MARKS):
        return 1.0
    tokens = (*context.tokens, Token(key[:-1], key[:-1], True)) if key[:-1] else context.tokens
    known = vocabulary.id_of(key[-1])
    return _LEAST_SHARE + (ngram.probabilities(tokens, [known])[0] if known else 0)
