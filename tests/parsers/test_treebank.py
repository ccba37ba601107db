import lzma
import random
import re

import conllu
import pytest

from rerank import RerankError, RerankWarning
from rerank_parsers import Sentence, Word, attachment_scores, draw_tree, read_treebank

SAMPLE = """\
# sent_id = 1
# text = Zoë can't row, Al can
1\tZoë\tZoë\tPROPN\tNNP\tNumber=Sing\t4\tnsubj\t4:nsubj\t_
2-3\tcan't\t_\t_\t_\t_\t_\t_\t_\t_
2\tca\tcan\tAUX\tMD\t_\t4\taux\t4:aux\t_
3\tn't\tnot\tPART\tRB\t_\t4\tadvmod\t4:advmod\t_
4\trow\trow\tVERB\tVB\t_\t0\troot\t0:root\tSpaceAfter=No
5\t,\t,\tPUNCT\t,\t_\t7\tpunct\t7.1:punct\t_
6\tAl\tAl\tPROPN\tNNP\t_\t7\tnsubj\t7.1:nsubj\t_
7\tcan\tcan\tAUX\tMD\t_\t4\tconj\t7.1:aux\t_
7.1\trow\trow\tVERB\tVB\t_\t_\t_\t4:conj\t_

"""


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        path = tmp_path / "sample.conllu"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_treebank(path, **options)

    return read_content


def test_everything_is_written_back(read):
    assert [sentence.to_conllu() for sentence in read(SAMPLE * 2)] == [SAMPLE, SAMPLE]


def test_tokens_are_as_written(read):
    tokens = [(token, len(words)) for token, words in read(SAMPLE)[0].tokens()]
    assert tokens == [("Zoë", 1), ("can't", 2), ("row", 1), (",", 1), ("Al", 1), ("can", 1)]


@pytest.mark.parametrize(
    "content",
    [
        SAMPLE.encode("utf-8-sig"),
        SAMPLE.encode("utf-16"),
        lzma.compress(SAMPLE.encode()),
        SAMPLE.replace("\n", "\r\n"),
        SAMPLE.replace("\n", " \n"),
        SAMPLE.replace("\n", "\t\n"),
        SAMPLE.rstrip(),
        "\n\n" + SAMPLE + "\n\n",
    ],
    ids=["bom", "utf-16", "xz", "crlf", "trailing space", "trailing tab", "no last newline", "blank lines"],
)
def test_other_ways_of_saving_read_the_same(read, content):
    assert read(content) == read(SAMPLE)


def test_a_code_page_is_guessed_aloud_or_named(read):
    with pytest.warns(RerankWarning):
        assert read(SAMPLE.encode("cp1252")) == read(SAMPLE)
    assert read(SAMPLE.encode("cp850"), encoding="cp850") == read(SAMPLE)


@pytest.mark.parametrize("ending", ["", "\t_\t_"])
def test_conll_x(read, ending):
    [sentence] = read(f"1\tHon\t_\tPO\tPO\tutr|sin\t2\tSS{ending}\n2\tror\t_\tVV\tVV\t_\t0\tROOT{ending}\n")
    assert sentence.words[0] == Word("Hon", "_", "PO", "PO", "utr|sin", 2, "SS")


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("\tNNP\tNumber", " NNP Number=Sing\tx\ty\tz\t", 3, "columns"),
        ("\tMD\t_\t4\taux", "\t\t_\t4\taux", 5, "XPOS is empty"),
        ("3\tn't", "5\tn't", 6, "expected word 3"),
        ("3\tn't", "three\tn't", 6, "not an ID"),
        ("4\taux", "-4\taux", 5, "HEAD is '-4'"),
        ("4\taux", "40\taux", 5, "ends at word 7"),
        ("0\troot", "7\troot", 7, "lead back"),
        ("2-3", "3-4", 4, "out of place"),
        ("2-3", "2-9", 4, "past the sentence"),
        ("7.1\trow", "7.2\trow", 11, "empty node 7.1"),
        ("6\tAl", "# aside\n6\tAl", 9, "comment"),
    ],
)
def test_a_fault_names_file_line_and_cause(read, old, new, line, cause):
    with pytest.raises(RerankError, match=rf"^\S*sample.conllu, line {line}: .*{cause}.*\.$"):
        read(SAMPLE.replace(old, new))


def test_a_mangled_file_is_refused_or_survives_a_round_trip(read):
    rng = random.Random(0)
    outcomes = set()
    for _ in range(300):
        at = rng.randrange(len(SAMPLE))
        text = SAMPLE[:at] + rng.choice(["", *"\t\n #-.019_²"]) + SAMPLE[at + rng.randrange(3) :]
        try:
            sentences = read(text)
        except RerankError as error:
            outcomes.add("refused")
            assert ", line " in str(error)
        else:
            outcomes.add("read")
            assert read("".join(sentence.to_conllu() for sentence in sentences)) == sentences
    assert outcomes == {"read", "refused"}


def test_the_validators_cases_are_read_or_refused_with_a_line(data):
    paths = sorted(data.glob("formats/conllu/*/*.conllu"))
    assert paths
    for path in paths:
        try:
            read_treebank(path)
        except RerankError as error:
            assert path.parent.name in ("invalid-level1", "invalid-level2")
            assert re.fullmatch(rf"{re.escape(str(path))}, line \d+: .+", str(error))


def test_a_real_treebank_reads_as_the_conllu_package_reads_it(data, english_dev):
    text = lzma.decompress((data / "treebanks/en_ewt-dev.conllu.xz").read_bytes()).decode()
    assert "".join(sentence.to_conllu() for sentence in english_dev) == text.replace("\u00ad", "")
    for ours, theirs in zip(
        english_dev[:300], conllu.parse("\n\n".join(text.split("\n\n")[:300])), strict=True
    ):
        expected = [(w["form"], w["upos"], w["head"]) for w in theirs if isinstance(w["id"], int)]
        assert [(word.form, word.upos, word.head) for word in ours.words] == expected


def test_drawing(read):
    assert draw_tree(read(SAMPLE)[0]).splitlines() == [
        "4 row  VERB  root",
        "├─ 1 Zoë  PROPN  nsubj",
        "├─ 2 ca  AUX  aux",
        "├─ 3 n't  PART  advmod",
        "└─ 7 can  AUX  conj",
        "   ├─ 5 ,  PUNCT  punct",
        "   └─ 6 Al  PROPN  nsubj",
    ]


def test_scores_count_punctuation_and_ignore_subtypes(read):
    guess = (
        SAMPLE.replace("7\tpunct", "4\tpunct").replace("4\taux", "4\taux:pass").replace("4\tconj", "4\tdep")
    )
    scores = attachment_scores(read(SAMPLE), read(guess))
    assert scores == pytest.approx((600 / 7, 500 / 7, 100, 100, 7))


@pytest.mark.parametrize("predicted", [[], [Sentence.from_forms(["Zoë"])]])
def test_scores_need_the_same_words(read, predicted):
    with pytest.raises(RerankError, match="Sentence 1 has other words"):
        attachment_scores(read(SAMPLE), predicted)


def test_scores_agree_with_the_official_scorer(english, english_dev, tmp_path):
    udeval = pytest.importorskip("udtools.udeval")
    gold = english_dev[300:600]
    predicted = [english.parse(sentence) for sentence in gold]
    loaded = []
    for sentences in (gold, predicted):
        path = tmp_path / "scored.conllu"
        path.write_text("".join(sentence.to_conllu() for sentence in sentences), "utf-8")
        with path.open(encoding="utf-8") as file:
            loaded.append(udeval.load_conllu(file, str(path), {}))
    official = udeval.evaluate(*loaded)
    expected = [100 * official[name].f1 for name in ("UAS", "LAS", "UPOS", "Lemmas")]
    assert attachment_scores(gold, predicted)[:4] == pytest.approx(expected)
