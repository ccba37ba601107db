import numpy as np
import pytest
from toy_grammar import NOUNS, VERBS, Grammar

import rerank
import rerank_plugins.category
from rerank.testing import check_plugin
from rerank_plugins.category.membership import UNKNOWN, Membership


@pytest.fixture(scope="module")
def model(trained, tmp_path_factory):
    grammar, words = Grammar(3), tmp_path_factory.mktemp("list") / "words.txt"
    words.write_text("elephants\t5\ngiraffes\t50\n")
    lines = [" ".join(token for token, _ in grammar.sentence().tokens()) for _ in range(300)]
    scorers = {
        "category": {"own_categories": 3},
        "lifted": {"kind": "category", "own_categories": 3, "lift": True},
        "single": {"kind": "category", "own_categories": 0, "ambiguous": False, "prune": False},
    }
    return trained("\n".join(lines), ngram={"order": 1}, scorers=scorers, words={"lists": [str(words)]})


@pytest.fixture(scope="module")
def alone(model):
    return rerank.load(model, scorers={"category": 1}, strict=True)


def words(suggestions):
    return [suggestion.word for suggestion in suggestions]


def test_it_conforms():
    check_plugin(rerank_plugins.category)


def test_alone_it_follows_the_grammar(alone):
    assert words(alone.suggest("", 1)) == ["The"]
    assert set(words(alone.suggest("the dogs don't ", 3))) <= set(VERBS)
    assert {word.removesuffix("s") for word in words(alone.suggest("the dogs follow the old "))} <= set(NOUNS)
    assert words(alone.suggest("the old ", keys="364", completions=False)) == ["dog"]
    assert alone.suggest("the zq") == []


def test_listed_words_that_the_text_lacks_are_offered_by_their_counts(alone):
    offered = words(alone.suggest("the dogs follow the old ", 100))
    assert offered.index("dogs") < offered.index("giraffes") < offered.index("elephants")


@pytest.mark.parametrize("query", [{"text": "the "}, {"text": "zzz the f"}, {"text": "the ", "keys": "7"}])
def test_a_short_list_is_the_top_of_a_long_one(alone, query):
    assert alone.suggest(k=2, **query) == alone.suggest(k=100, **query)[:2]


def test_the_lift_is_the_probability_over_one_that_ignores_context(model, alone):
    lifted = rerank.load(model, scorers={"lifted": 1}, strict=True)

    def log_prior(text):
        plain, lift = ({each.word: each.score for each in p.suggest(text, 100)} for p in (alone, lifted))
        return {word: plain[word] - lift[word] for word in plain}

    assert log_prior("the ") == pytest.approx(log_prior("the dogs don't "))


def test_the_baseline_gives_each_word_one_category(model):
    several, one = (rerank.load_arrays(model / f"{name}.safetensors")[0] for name in ("category", "single"))
    assert several["memberships"][UNKNOWN + 1 :].max() > 1 == one["memberships"][UNKNOWN + 1 :].max()


def test_equation_2_worked_on_paper():
    # Word 1 is in category 1 eight times and in category 2 sixteen times. Word 2 is in category 1 eight times.
    ids, categories = np.repeat([1, 1, 2], [8, 16, 8]), np.repeat([1, 2, 1], [8, 16, 8])
    membership = Membership.counted(ids, categories, np.full(3, 3), np.ones(3))
    chances = np.array([0, 0.6, 0.3, 0.1])
    assert membership.shares(1) == [(1, pytest.approx(1 / 3)), (2, pytest.approx(2 / 3))]
    assert membership.between(chances, 1, 3) == pytest.approx([0.6 / 2 + 0.3, 0.6 / 2])
    assert membership.of(chances, np.array([2, 1, 2])) == pytest.approx([0.3, 0.6, 0.3])


@pytest.mark.parametrize("option", [{"depth": 0}, {"own_categories": -1}, {"min_count": 0}, {"lift": "yes"}])
def test_a_bad_option_is_named(model, option):
    with pytest.raises(rerank.RerankError, match=next(iter(option))):
        rerank.load(model, scorers={"category": option})


def test_without_a_tagger_it_is_left_out(trained):
    with pytest.warns(rerank.RerankWarning, match="Leaving out category.*--treebank"):
        trained("de hond blaft", language="nl", scorers={"ngram": 1, "category": 1})
