import random
import sys
from collections import Counter

import pytest

from rerank_plugins.vocabulary.choice import choose
from rerank_plugins.vocabulary.names import read_names
from rerank_plugins.vocabulary.tagsets import class_of
from rerank_plugins.vocabulary.wordnet import DEBIAN_FOLDER, Nouns
from rerank_plugins.vocabulary.words import WordClass

TAGGED = """\
The/at farmer/nn ran/vbd to/in Paris/np with/in a/at ripe/jj pear/nn ./.
She/pps didn't/dod* swim/vb quickly/rb to/in the/at Green/jj-tl Island/nn-tl ./.
"""
WORDNET = """\
  1 A licence.
001 13 n 01 fruit 0 001 ~ 002 n 0000 | made up
002 13 n 01 pear 0 001 @ 001 n 0000 | made up
003 13 n 03 banana 0 star_fruit 0 Valencia 0 001 @ 001 n 0000 | made up
004 06 n 01 hammer 0 001 @ 009 n 0000 | made up
"""


@pytest.fixture
def generate(tmp_path, cli):
    pytest.importorskip("wordfreq")
    pytest.importorskip("lemminflect")
    (tmp_path / "data.noun").write_text(WORDNET)

    def run(*flags, tagged=TAGGED):
        (tmp_path / "tagged").write_text(tagged)
        result = cli("vocabulary", tmp_path / "tagged", "--wordnet", tmp_path, "--no-unclassed", *flags)
        assert result.code == 0, result.err
        result.classes = {row.split("\t")[0]: row.split("\t")[2] for row in result.out.splitlines()[1:]}
        return result

    return run


def test_each_class_comes_from_its_source(generate, tmp_path):
    (tmp_path / "names").write_text("SMITH  1.006  1.006  1\nFARMER  0.030  9.000  2\n")
    result = generate("--names", tmp_path / "names")
    expected = {
        "closed": "the to with a she didn't",
        "noun": "farmer farmers pear pears island islands banana bananas",
        "verb": "run runs ran running swim swims swam swum swimming",
        "adjective": "ripe green",
        "adverb": "quickly",
        "name": "Paris Smith",
    }
    assert result.classes == {word: name for name, words in expected.items() for word in words.split()}
    assert [*result.classes][:2] == ["the", "to"]
    assert "only 28 words" in result.err


def test_common_words_that_no_source_has_are_admitted(generate):
    classes = generate("--unclassed", "-n", 20).classes
    assert (len(classes), classes["and"], classes["the"]) == (20, "unclassed", "closed")


@pytest.mark.parametrize("tagged", ["bye/vb bye/uh", "bye/uh bye/vb"])
def test_a_tie_between_classes_goes_to_the_closed_one(generate, tagged):
    assert generate(tagged=tagged).classes["bye"] == "closed"


def test_a_language_that_wordfreq_lacks_goes_by_the_treebank(generate):
    rows = [
        ("ghar", "ghar", "NOUN"),
        ("ghar", "ghar", "NOUN"),
        ("gela", "ja", "VERB"),
        ("jato", "ja", "VERB"),
    ]
    treebank = "".join(f"1\t{form}\t{lemma}\t{tag}\t_\t_\t0\troot\t_\t_\n\n" for form, lemma, tag in rows)
    result = generate("-l", "mr", tagged=treebank)
    assert result.out.splitlines()[1:] == [
        "ghar\t500000000\tnoun",
        "gela\t250000000\tverb",
        "jato\t250000000\tverb",
    ]
    assert "wordfreq has no list for 'mr'" in result.err
    assert [*generate("-l", "mr", "-n", 2, tagged=treebank).classes] == ["ghar"]


def test_train_offers_the_result(generate, cli, tmp_path):
    generate("-o", tmp_path / "words.tsv")
    (tmp_path / "text.txt").write_text("We eat rice.")
    flags = "--vocabulary", tmp_path / "words.tsv", "--scorer", "ngram", "-o", tmp_path / "model"
    assert cli("train", tmp_path / "text.txt", *flags).code == 0
    offered = cli("suggest", "We eat r", "--model", tmp_path / "model").out.split()
    assert offered[:3] == ["rice", "run", "running"]


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("Just some text.", (), "not a tagged corpus"),
        ("", (), "not a tagged corpus"),
        ("Hund/xyz", (), "known tag"),
        (TAGGED, ("-n", 3), "closed classes alone have 6"),
        (TAGGED, ("--wordnet", "nowhere"), "no data.noun"),
        (TAGGED, ("--names", "nowhere"), "Cannot read"),
        (TAGGED, ("-o", "nowhere/words.tsv"), "Cannot write"),
    ],
)
def test_bad_input_is_refused(generate, refusal, tmp_path, text, flags, cause):
    (tmp_path / "tagged").write_text(text)
    assert cause in refusal("vocabulary", tmp_path / "tagged", "--wordnet", tmp_path, *flags)


def test_the_missing_extra_is_named(refusal, monkeypatch):
    monkeypatch.setitem(sys.modules, "wordfreq", None)
    assert "[vocabulary]" in refusal("vocabulary", "tagged.txt")


@pytest.mark.parametrize("seed", range(10))
def test_classes_keep_their_proportions_and_verbs_stay_whole(seed):
    rng = random.Random(seed)
    verbs = [[f"v{at}-{form}" for form in range(rng.randint(1, 5))] for at in range(200)]
    nouns = [[f"n{at}"] for at in range(300)]
    groups = {WordClass.CLOSED: [["the"]], WordClass.NOUN: nouns, WordClass.VERB: verbs}
    size = rng.randint(20, 300)
    chosen = choose(groups, Counter({WordClass.NOUN: 30, WordClass.VERB: 10}), size)
    assert len(chosen) == size
    assert abs(Counter(chosen.values())[WordClass.VERB] - (size - 1) / 4) <= 5
    assert all(len({form in chosen for form in forms}) == 1 for forms in verbs)


@pytest.mark.parametrize(
    "text", ["O'BRIEN 0.8 1\nMcKay", 'Common in 1990\n\nrank;Name\n1;o\'brien\n2;"McKay"\nTotal']
)
def test_names_come_first_on_a_line_or_under_their_heading(tmp_path, text):
    (tmp_path / "names").write_text(text)
    assert read_names(tmp_path / "names", None, "en") == {"o'brien": "O'Brien", "mckay": "McKay"}


def test_four_tag_sets_agree():
    for word_class, tags in {
        "closed": "PRON PP3A PRP$ ppss+bem bez* * WP$ DT",
        "noun": "NOUN nns-tl nn$ NNS",
        "name": "PROPN NNP np$ NPT",
        "verb": "VERB VBZ vbg+to",
        "adverb": "ADV RBR",
        None: "PUNCT fw-nn , SYM &FO",
    }.items():
        assert set(map(class_of, tags.split())) == {word_class}


@pytest.mark.skipif(not DEBIAN_FOLDER.is_dir(), reason="needs Debian's wordnet-base")
def test_the_paper_s_example_in_the_real_wordnet():
    fruit = Nouns(DEBIAN_FOLDER).co_hyponyms(["pear"])
    assert {"apple", "berry", "pineapple", "banana"} <= fruit and "hammer" not in fruit
