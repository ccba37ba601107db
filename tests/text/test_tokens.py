import pytest
from hypothesis import given
from hypothesis import strategies as st

from rerank.pipeline.reading import ContextReader
from rerank.text.language import language_for
from rerank.text.tokens import WORD, Tokeniser, word_being_typed

ENGLISH = Tokeniser(language_for("en"))


def keys(text, tokeniser=ENGLISH):
    return " | ".join(" ".join(token.key for token in sentence) for sentence in tokeniser.sentences(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Don’t go. Stay!", "don't go . | stay !"),
        ("Ask Dr. Lind, e.g. at 3.50 p.m. today", "ask dr . lind , e . g . at <num> p . m . today"),
        ("So do I. J. Smith does not", "so do i . | j . smith does not"),
        ("See example.org. Then go", "see example . org . | then go"),
        ("“Why?!” she said… well - no", '" why ? " | she said ... well -- no'),
        ("the dogs' well-known 3rd toy", "the dogs ' well - known <num+> rd toy"),
        ("किताब है। ठीक", "किताब है । | ठीक"),
        ("می\u200cخواهم", "می\u200cخواهم"),
        ("hi ❤️ 👩‍👩‍👧 \x00\ud800 there", "hi ❤ 👩 there"),
        ("one\r\ntwo", "one | two"),
        ("Cafe\u0301 ΟΔΟΣ", "café οδοσ"),
    ],
)
def test_tokens_and_sentences(text, expected):
    assert keys(text) == expected


def test_turkish_pairs_its_own_capitals():
    assert keys("IŞIK İzmir", Tokeniser(language_for("tr"))) == "ışık izmir"


@pytest.mark.parametrize(
    ("text", "typed"),
    [
        ("a cup of te", "te"),
        ("a ", ""),
        ("don’", "don’"),
        ("say 'he", "he"),
        ("x\nकि", "कि"),
        ("a,", ""),
        ("3r", "r"),
    ],
)
def test_word_being_typed(text, typed):
    assert word_being_typed(text) == typed


@given(st.lists(st.sampled_from([*"ab I.!,\"'3-é  \n", "Dr.", "…", "\u0301"]), max_size=30).map("".join))
def test_a_typist_sees_the_context_that_training_saw(text):
    seen_in_training = [
        (sentence[:at], token.text[0])
        for sentence in ENGLISH.sentences(text)
        for at, token in enumerate(sentence)
        if token.is_word
    ]
    contexts = [ContextReader(ENGLISH).read(text[: word.start() + 1]) for word in WORD.finditer(text)]
    assert [(context.tokens, context.typed) for context in contexts] == seen_in_training


def test_the_previous_sentence_is_kept_across_blank_lines():
    context = ContextReader(ENGLISH).read("Old. Tea is hot.\n\nIt wa")
    assert [token.key for token in context.previous] == ["tea", "is", "hot", "."]
    assert (context.words, context.prefix, context.sentence_start) == (["it"], "wa", False)
