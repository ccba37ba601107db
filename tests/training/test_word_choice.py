import pytest

import rerank


def offered(model, text, k=9):
    return [suggestion.word for suggestion in rerank.load(model).suggest(text, k)]


def test_spelling_is_learned_from_inside_sentences(trained):
    model = trained("Water is wet. Water falls. I like water in London. NASA flies. Hello.")
    assert set(offered(model, "so ", 20)) >= {"water", "London", "NASA", "hello", "I"}


def test_unedited_text_cannot_add_words(trained):
    texts = {"book": "we receive it\n", "chat": "we recieve it lol\nwe dont\nwe don't\n" * 9}
    words = {"keep": ["lol", "don't"], "drop": ["It"], "corrections": {"dont": "don't"}}
    model = trained(texts, source={"chat": {"unedited": True}}, words=words)
    assert offered(model, "so we ")[0] == "don't"
    assert set(offered(model, "so we ")) == {"we", "receive", "lol", "don't"}


def test_one_source_s_pet_word_is_thinned(trained):
    usual = "ask them now\n" * 50 + "ask Tom now\n"
    texts = {"skewed": "ask Tom now\n" * 2000 + "ask them now\n" * 200, "one": usual, "two": usual}
    assert offered(trained(texts), "ask t") == ["Tom", "them"]
    assert offered(trained(texts, source={"skewed": {"max_skew": 2}}), "ask t") == ["them", "Tom"]


def test_the_limit_keeps_the_commonest(trained):
    assert sorted(offered(trained("a a a b b c", words={"limit": 2}), "so ")) == ["a", "b"]


@pytest.fixture
def listed(tmp_path):
    (tmp_path / "list.csv").write_text("word;count\nzeal;2\nZulu;30\nzone;400\nthe;9000\n")
    return {"lists": [str(tmp_path / "list.csv")]}


@pytest.mark.parametrize("smoothing", ["kneser-ney", "stupid-backoff", "laplace"])
def test_listed_words_follow_the_text_s_own_in_order_of_count(trained, listed, smoothing):
    model = trained("we saw zebras\n" * 3, words=listed, ngram={"smoothing": smoothing})
    assert offered(model, "we saw z") == ["zebras", "zone", "Zulu", "zeal"]


def test_listed_words_obey_drop_and_the_limit_but_not_min_count(trained, listed):
    model = trained("a a a b", words=listed | {"min_count": 2, "drop": ["the"], "limit": 2})
    assert sorted(offered(model, "so ")) == ["a", "zone"]


@pytest.mark.parametrize("encoding", ["utf-8", "cp850"])
def test_a_list_may_have_spaces_before_its_counts_and_a_stated_encoding(trained, tmp_path, encoding):
    (tmp_path / "list.txt").write_text("zeal 2\nzone  30\nzoë 400\n", encoding)
    model = trained("we saw it", words={"lists": [str(tmp_path / "list.txt")], "encoding": encoding})
    assert offered(model, "we saw z") == ["zoë", "zone", "zeal"]


def test_a_row_of_totals_is_no_word(trained, tmp_path):
    (tmp_path / "list.csv").write_text("word,count\ntop,5\ntotally,7\nTotal,12\n")
    model = trained("we saw it", words={"lists": [str(tmp_path / "list.csv")]})
    assert offered(model, "we saw t") == ["totally", "top"]


def test_a_list_without_words_is_refused(trained, tmp_path):
    (tmp_path / "empty.txt").write_text("12\n")
    with pytest.raises(rerank.RerankError, match=r"no words in .*empty\.txt"):
        trained("some text", words={"lists": [str(tmp_path / "empty.txt")]})
