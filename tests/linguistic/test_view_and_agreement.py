import json

import pytest

import rerank
from rerank_parsers import parse_treebank
from rerank_plugins.linguistic.agreement.pairs import pairs_from


@pytest.fixture(scope="module")
def view(english):
    host = english._host
    return lambda text: host.component("view").after(host.tokeniser.tokens(text))


@pytest.mark.parametrize(
    ("text", "subject", "determiner"),
    [
        ("The pills that the doctor gave me", "pills", None),
        ("The pills that the doctor", "doctor", None),
        ("The keys to the old", "keys", "the"),
        ("The books about art", "books", None),
        ("I think the nurses", "nurses", None),
        ("She has", None, None),
        ("", None, None),
    ],
)
def test_what_waits(view, text, subject, determiner):
    sentence = view(text)
    assert [word and word.text for word in (sentence.subject, sentence.determiner)] == [subject, determiner]


def test_words_are_plain_attributes(view):
    the, dogs, do, _ = view("The dogs don't").words
    assert (dogs.lemma, dogs.tag, dogs.features["Number"], dogs.head) == ("dog", "NOUN", "Plur", None)
    assert (the.head, the.label, dogs.children, do.text) == (dogs, "det", [the], "do")


def test_a_long_sentence_keeps_its_first_arcs(view):
    words = view("The dog saw a cat" + " and a bird" * 40).words
    assert len(words) == 125 and (words[0].label, words[1].label) == ("det", "nsubj")


def test_analyses(view):
    readings = view("").analyses("walks")
    assert {each.tag for each in readings} == {"NOUN", "VERB"} and {each.lemma for each in readings} == {
        "walk"
    }
    assert sum(each.share for each in readings) == pytest.approx(1)


def test_parse_takes_plain_text(cli, tmp_path):
    (tmp_path / "text.txt").write_text("She can't swim. I can.\n")
    first, second = parse_treebank(cli("parse", tmp_path / "text.txt").out.splitlines(), "output")
    assert [word.form for word in first.words] == ["She", "ca", "n't", "swim", "."] and len(second.words) == 3
    assert "subject     2 pills" in cli("parse", "The pills that he gave me", "--unfinished").out


@pytest.mark.parametrize(
    ("model", "text", "right", "wrong"),
    [
        ("en", "The pills that the doctor gave me ", "were", "was"),
        ("en", "The door to the cupboards ", "is", "are"),
        ("en", "I like those big old ", "houses", "house"),
        ("en", "She has not really ", "eaten", "eat"),
        ("en", "The children could not dress ", "themselves", "himself"),
        ("sv", "Jag har ett ", "stort", "stor"),
        ("sv", "Jag har en ", "stor", "stort"),
    ],
)
def test_agreement_favours_the_right_form(model, text, right, wrong):
    predictor = rerank.load(model, add_scorers={"pair": Pair(right, wrong)}, strict=True)
    parts = {each.word: each.parts["agreement"] for each in predictor.suggest(text, 10_000)}
    assert parts[wrong] < 0 < parts[right]


def test_the_right_verb_is_offered_after_a_long_subject(english):
    offered = [each.word for each in english.suggest("The pills that the doctor gave me ")]
    assert "were" in offered and "was" not in offered


class Pair:
    def __init__(self, *words):
        self.words = words

    def generate(self, context, limit):
        return self.words


def test_the_metric_is_a_mean_over_paradigms_with_ties_as_halves(tiny, tmp_path, cli, refusal):
    rows = [
        "a\tI would\tlike\thood",
        "a\tI would\thood\tlike",
        '"a"\t"They have"\t"gone"\t"tea"',
        "b\tI\tzzz\tqqq",
    ]
    (tmp_path / "pairs.tsv").write_text("\n".join(rows))
    found = json.loads(cli("evaluate", "--agreement", tmp_path / "pairs.tsv", "-m", tiny, "--json").out)
    assert found["agreement"] == pytest.approx((200 / 3 + 50) / 2)
    (tmp_path / "e.toml").write_text(
        f"""metrics = ["agreement"]
        corpora.c = {{ test = "pairs.txt", agreement = "pairs.tsv" }}
        systems.s.model = {str(tiny)!r}"""
    )
    (tmp_path / "pairs.txt").write_text("I would like tea.\n")
    assert "58.33" in cli("experiment", tmp_path / "e.toml", "-o", tmp_path / "out", "--jobs", 1).out
    (tmp_path / "pairs.tsv").write_text(f"{rows[0]}\na\tI\tlike\n")
    assert "line 2" in refusal("evaluate", "--agreement", tmp_path / "pairs.tsv", "-m", tiny)


def test_pairs_out_of_a_treebank():
    def sentence(noun, verb, number):
        rows = [
            f"1 {noun} dog NOUN _ Number={number} 4 nsubj",
            "2 of of ADP _ _ 3 case",
            "3 war war NOUN _ Number=Sing 1 nmod",
            f"4 {verb} bark VERB _ Number={number}|VerbForm=Fin 0 root",
        ]
        return ["\t".join([*row.split(), "_", "_"]) for row in rows] + [""]

    trees = parse_treebank(sentence("Dogs", "bark", "Plur") + sentence("Dog", "barks", "Sing"), "test")
    assert list(pairs_from(trees)) == [
        ("subject_verb_across_noun", "Dogs of war", "bark", "barks"),
        ("subject_verb_across_noun", "Dog of war", "barks", "bark"),
    ]
