import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rerank import RerankError
from rerank.text.language import language_for
from rerank.text.layout import open_layout
from rerank.text.matching import Matcher
from rerank.text.vocabulary import Vocabulary

ENGLISH = language_for("en")
LETTERS = {"a": "a", "b": "b", "e": "[eé]", "é": "é", "'": "'", "1": "'", "2": "[abc]", "3": "[deé]"}


@given(
    st.lists(st.from_regex(r"[abdeé]{1,3}('[abe]{1,2})?", fullmatch=True), min_size=1, max_size=40),
    st.text("abeé'", max_size=3),
    st.text("123", max_size=3),
    st.booleans(),
)
def test_ranges_hold_what_a_regular_expression_finds(words, prefix, digits, completions):
    vocabulary = Vocabulary.of(words, ENGLISH)
    ranges = Matcher(vocabulary, open_layout("en", ENGLISH)).ranges(prefix, digits, completions)
    pattern = "".join(f"'?{LETTERS[key]}" for key in prefix + digits) + (".*" if completions else "")
    found = [word for start, end in ranges for word in vocabulary.keys[start:end]]
    assert sorted(found) == sorted({word for word in words if re.fullmatch(pattern, word)})


def test_a_layout_spells_words_as_keys():
    swedish = open_layout("sv", language_for("sv"))
    assert [swedish.keys_for(word) for word in ("hål", "öl", "idé", "don't", "да")] == [
        "425",
        "65",
        "433",
        "36618",
        None,
    ]


def test_a_layout_file_may_come_from_windows(tmp_path):
    (tmp_path / "mine.toml").write_bytes('2 = "АБ"\r\n3 = "д"\r\n'.encode("utf-16"))
    assert open_layout(tmp_path / "mine.toml", language_for("ru")).keys_for("д'а") == "32"


@pytest.mark.parametrize("layout", [{"2": "ab", "3": "bc"}, {"22": "a"}, {"2": 5}, {}, "qwerty"])
def test_a_bad_layout_is_refused(layout):
    with pytest.raises(RerankError, match="layout"):
        open_layout(layout, ENGLISH)
