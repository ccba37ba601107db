import math
import random

import pytest

import rerank
from rerank.ngram.table import Table
from rerank.text.language import language_for
from rerank.text.vocabulary import END, START, Vocabulary

ARPA = """A preamble, which mentions \\1-grams: in passing.

\\data\\
ngram 1=5
ngram 2=2

\\1-grams:
-99\t<s>\t-0.5
-1.0\t</s>
-0.4 may -0.25
-0.7\tMay\t-1
-0.9\tmust

\\2-grams:
-0.1\t<s> must
-0.2\tMay must

\\end\\
"""


def our_scores(folder, sentence):
    """log10 of each token's probability, `</s>` included."""
    table = Table.load(folder / "ngram.safetensors")
    spellings = Vocabulary.load(folder / "vocabulary.txt", language_for("en")).spellings
    ids = [START, *(spellings.index(word) if word in spellings else 0 for word in sentence), END]
    scores = [table.log_scores(table.match(ids[:at][::-1]), [ids[at]])[0] for at in range(1, len(ids))]
    return [score / math.log(10) for score in scores]


def kenlm_scores(peer, sentence):
    return [score for score, _, _ in peer.full_scores(" ".join(sentence))]


def test_an_imported_model_scores_as_worked_out_on_paper(cli, tmp_path):
    (tmp_path / "m.arpa").write_text(ARPA)
    assert cli("import", tmp_path / "m.arpa", "-o", tmp_path / "m").code == 0
    assert our_scores(tmp_path / "m", ["may", "must"]) == pytest.approx([-0.5 - 0.4, -0.25 - 0.9, -1.0])
    predictor = rerank.load(tmp_path / "m")
    assert [s.word for s in predictor.suggest("in may m")] == ["may", "must"]
    assert [s.word for s in predictor.suggest("in May m")] == ["must", "may"]


@pytest.mark.parametrize(
    "ngram",
    [{"order": 2}, {"order": 5}, {"megabytes": 0.02, "bits": 8}, {"smoothing": "stupid-backoff", "order": 3}],
    ids=str,
)
def test_an_export_scores_the_same_in_kenlm_and_when_imported_again(ngram, cli, trained, babble, tmp_path):
    kenlm = pytest.importorskip("kenlm")
    model = trained(babble(3000), ngram=ngram)
    assert cli("export", model, "-o", tmp_path / "m.arpa").code == 0
    assert cli("import", tmp_path / "m.arpa", "-o", tmp_path / "again").code == 0
    peer = kenlm.Model(str(tmp_path / "m.arpa"))
    for sentence in map(str.split, (babble(60) + babble(60, seed=1) + "unheard of a\n").splitlines()):
        assert our_scores(model, sentence) == pytest.approx(kenlm_scores(peer, sentence), abs=1e-4)
        assert our_scores(model, sentence) == pytest.approx(
            our_scores(tmp_path / "again", sentence), abs=1e-4
        )


@pytest.mark.slow
def test_every_sample_file_imports_and_suggests(data, cli, tmp_path):
    files = sorted((data / "formats/arpa").iterdir())
    assert len(files) >= 13
    for file in files:
        assert cli("import", file, "-o", tmp_path / file.name).code == 0, file
        assert rerank.load(tmp_path / file.name, strict=True).suggest(""), file


@pytest.mark.parametrize("name", ["kenlm-test.arpa", "kenlm-toy0.arpa", "srilm-europarl5.arpa"])
def test_an_import_scores_as_kenlm_scores_the_original(name, data, cli, tmp_path):
    kenlm = pytest.importorskip("kenlm")
    file = data / "formats/arpa" / name
    cli("import", file, "-o", tmp_path)
    peer, rng = kenlm.Model(str(file)), random.Random(0)
    grams = [
        line.split("\t")[1] for line in file.read_text().splitlines() if "\t" in line and "s>" not in line
    ]
    for _ in range(100):
        sentence = " ".join(rng.choices(grams, k=3)).split()
        assert our_scores(tmp_path, sentence) == pytest.approx(kenlm_scores(peer, sentence), abs=1e-3)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("just words", "not an ARPA file"),
        (ARPA[: ARPA.index("-0.2\tMay")], "promises 2 2-grams and has 1"),
        (ARPA.replace("-0.9", "nan"), "line 12"),
        (ARPA.replace("May must", "May be"), "line 16: a word is not among"),
        ("\\data\\\n" + "".join(f"ngram {n}=1\n" for n in range(1, 7)), "highest order"),
        ("\\data\\\nngram 1=0\n\\1-grams:\n\\end\\", "no words"),
    ],
    ids=range(6),
)
def test_a_bad_file_is_refused(content, message, refusal, tmp_path):
    (tmp_path / "m.arpa").write_text(content)
    assert message in refusal("import", tmp_path / "m.arpa", "-o", tmp_path / "m")
    assert [path.name for path in tmp_path.iterdir()] == ["m.arpa"]


def test_an_invisible_character_can_be_a_token(cli, tmp_path):
    (tmp_path / "m.arpa").write_text(ARPA.replace("must", "\ufeff"), "utf-8-sig")
    assert cli("import", tmp_path / "m.arpa", "-o", tmp_path / "m").code == 0
    assert our_scores(tmp_path / "m", ["\ufeff"])[0] == pytest.approx(-0.1)


def test_laplace_is_not_exported_as_something_else(refusal, trained, sample):
    assert "Laplace" in refusal("export", trained(sample, ngram={"smoothing": "laplace"}))
