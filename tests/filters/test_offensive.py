import pytest

import rerank


def offered(predictor, text, **asked):
    return {suggestion.word.lower() for suggestion in predictor.suggest(text, 20, **asked)}


def test_swearing_is_hidden_until_the_filter_is_off(english):
    assert "damn" in offered(rerank.load("en", filters=[]), "dam")
    assert "damn" not in offered(english, "dam") | offered(english, "DAM") | offered(english, "", keys="3266")
    assert not [word for word in offered(english, "fu") | offered(english, "motherf") if "fuck" in word]
    assert len(offered(english, "fu")) == 20


@pytest.mark.parametrize(
    "word",
    ["assess", "class", "cocktail", "Dickens", "spice", "Japan", "toilet", "penis", "gay", "who're", "he'll"],
)
def test_innocent_and_needed_words_pass(trained, word):
    assert offered(rerank.load(trained(f"1 {word}")), "") == {word.lower()}


def test_each_language_has_its_own_list(trained):
    text = "slut jävla bitch's"
    assert offered(rerank.load(trained(text, language="sv")), "") == {"slut"}
    assert offered(rerank.load(trained(text)), "") == {"jävla"}
