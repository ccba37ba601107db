"""The second look at a short list, and the patterns of languages.toml."""

import re

import pytest

from rerank_plugins.spelling.habits import habits_of
from rerank_plugins.spelling.rescoring import Rescorer


@pytest.mark.parametrize(
    ("typed", "nearer", "further"),
    [("fone", "phone", "font"), ("feul", "fuel", "feel"), ("nashun", "nation", "nathan")],
)
def test_sounds_and_letters_part_words_whose_edits_cost_the_same(typed, nearer, further):
    likeness = Rescorer(habits_of("en").sounds)
    assert likeness.cost(typed, nearer, 5) < likeness.cost(typed, further, 5)


def test_a_language_without_sounds_goes_by_its_edits():
    assert Rescorer(habits_of("de").sounds).cost("feul", "fuel", 5) == 5


@pytest.mark.parametrize(
    ("word", "impossible"),
    [("சிபிஐ", False), ("ஐபிஎல்", False), ("அவர்", False), ("அவர்என்று", True), ("ணம்", True)],
)
def test_only_initials_have_a_tamil_vowel_inside(word, impossible):
    assert bool(re.search(habits_of("ta").impossible, word)) == impossible
