import collections
import math
import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rerank


@pytest.fixture(scope="module", params=["kneser-ney", "stupid-backoff", "laplace"])
def predictor(request, trained, babble, sample):
    model = trained(babble(400) + sample, ngram={"smoothing": request.param})
    return rerank.load(model, scorers={"ngram": 1}, filters=[], strict=True)


@pytest.mark.parametrize("text", ["", "a b ", "a b a", "c ab", "We don", "a cup of te"])
def test_letters_sum_the_whole_vocabulary(predictor, text):
    typed = text.rpartition(" ")[2]
    expected = collections.Counter()
    for suggestion in predictor.suggest(text, 10_000):
        expected[(suggestion.word.lower() + " ")[len(typed)]] += math.exp(suggestion.score)
    found = predictor.next_letters(text)
    for letter, probability in found.items():
        assert 0 < probability - 0.98 * expected[letter] / expected.total() <= 0.02
    assert list(found.values()) == sorted(found.values(), reverse=True)


@given(st.text("abZé' .7🙂\ud800\n", max_size=8) | st.just("a" * 200))
def test_no_letter_is_impossible(predictor, text):
    found = predictor.next_letters(text)
    assert sum(found.values()) == pytest.approx(1)
    assert all(found[letter] > 0 for letter in string.ascii_lowercase)


def test_spelling_guides_an_unknown_word(english):
    assert next(iter(english.next_letters("I would like a cup of te"))) == "a"
    assert next(iter(english.next_letters("We were zorbulizin"))) == "g"
    assert " " not in english.next_letters("We were ")


def test_learned_words_count(tiny, tmp_path):
    predictor = rerank.load(tiny, profile=tmp_path / "me.db")
    predictor.learn("I like Tøger and Żywiec")
    assert "ø" in list(predictor.next_letters("I like t"))[:2]
    assert predictor.next_letters("I like ży")["w"] > 0.9


def test_passed_over_words_make_room(english):
    seen = []
    for typed in ("", "t", "th", "the"):
        seen += [suggestion.word for suggestion in english.suggest(f"I saw {typed}", repeats=False)]
    assert len(set(seen)) == len(seen) == 20
    assert english.suggest("I saw ", repeats=False) == english.suggest("I saw ")


def test_a_word_spelled_out_on_the_keypad_is_always_offered(english):
    def offered(keys):
        return [suggestion.word for suggestion in english.suggest("I am going ", keys=keys, repeats=False)]

    assert "home" in offered("") + offered("4")
    assert "home" not in offered("466")
    assert "home" in offered("4663")
