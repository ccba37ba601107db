import json
import zipfile

import pytest

import rerank
from rerank.text.documents import open_document

WORDS = [("Quenby", None), ("stoma", None)]
COUNTED = [("Quenby", 1200), ("stoma", 7)]
NAMES = [("Åsa Ek", None), ("Bo Alm", None)]
BOARD = {
    "format": "open-board-0.1",
    "buttons": [{"label": "Quenby"}, {"label": "no", "hidden": True}, {"label": "Clear", "action": ":clear"},
                {"label": "stomi", "translations": {"en-GB": {"label": "stoma"}}}],
}  # fmt: skip

EVIDENT = [
    ("# Gboard Dictionary version:1\n\tQuenby\ten-GB\n\tstoma\t\n", WORDS),
    ("2\nQuenby/M po:noun\n\ta comment\nstoma st:stoma\n", WORDS),
    ("OOoUserDict1\nlang: en-GB\ntype: positive\n---\nQuen=by\nstoma\n", WORDS),
    ("personal_ws-1.1 en 2\nQuenby\nstoma\n", WORDS),
    ("dictionary=main:en,locale=en\n word=Quenby,f=9\n  bigram=x,f=1\n"
     " word=im,f=0,not_a_word=true\n word=stoma,f=1", WORDS),
    (json.dumps(BOARD), WORDS),
    ("1\tQuenby\t1200\n2\tstoma\t7\n", COUNTED),
    ("Quenby\t1200\t1\nstoma\t7\t0\n", COUNTED),
    ("Wort;Häufigkeit\nQuenby;1.200\nstoma;7\n", COUNTED),
    ("Nombre,Mot\n1200,Quenby\n7,stoma\n", COUNTED),
    ("Medicine,Count\nQuenby,1200\nstoma,7\n", COUNTED),
    ("word\tfrequency\tclass\nQuenby\t1200\tname\nstoma\t7\tnoun\n", COUNTED),
    ("Quenby 1200\nstoma 7\nhoist 3\n", [*COUNTED, ("hoist", 3)]),
    ("   1200 Quenby\n      7 stoma\n      3 hoist\n", [*COUNTED, ("hoist", 3)]),
    ("AA  1.006  1.006  1\nBB  0.810  1.816  2\nCC  0.500  2.316  3", [("AA", 1.006), ("BB", 0.81), ("CC", 0.5)]),
    ("Åsa Ek,0700000001\nBo Alm,+46 70 000 00 02\n", NAMES),
    ("Åsa Ek,5550100\nBo Alm,5550101\n", NAMES),
    ("Title,First Name,Last Name,City,Phone\nDr,Åsa,Ek,Lund,5550100\n,Bo,Alm,,\n", NAMES),
    ("Nom;Prénom;Portable\nEk;Åsa;0600000001\nAlm;Bo;\n", NAMES),
    ("Name,Given Name,Family Name,Phone 1 - Value\nÅsa Ek,Åsa,Ek,1\n,Bo,Alm,2\n", NAMES),
    ("shortcut,phrase\nty,thank you\n", [("thank you", None)]),
]  # fmt: skip


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "list").write_text(text, "utf-8")
        return tmp_path / "list"

    return write


@pytest.mark.parametrize(("text", "entries"), EVIDENT)
def test_a_list_is_known_by_its_content(file, text, entries):
    assert list(rerank.read_word_list(file(text))) == entries
    with open_document(file(text), None, "en") as document:
        assert document.format.is_list


def test_phrases_keep_their_commas_and_numbers(file):
    phrases = ["Name, please", "Yes, please", "Route 66", "I need 2 pillows", "1984"]
    assert list(rerank.read_word_list(file("\n".join(phrases)))) == [(each, None) for each in phrases]


def test_a_package_of_boards(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.obz", "w") as archive:
        archive.writestr("manifest.json", json.dumps({"root": "boards/1"}))
        archive.writestr("boards/1", json.dumps(BOARD))
    assert list(rerank.read_word_list(tmp_path / "a.obz")) == WORDS


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a\t3\nb\t#DIV/0!\nc\t4", 2),
        ("a,#N/A\nb,3\nc,4", 1),
        ("a 3\nb 4\nc #REF!", 3),
        ("a\t3\tnoun\nb\t4\tverb", 1),
        ("a\t30\t1987\nb\t4\t1950", 1),
        ("ty,thank you\nnp,no problem", 1),
        ("1\ta\t3\n#REF!\tb\t2\n3\tc\t1", 2),
        ('a,3\n"b\nc",2\nd,1', 2),
        ("word,score\na,3", 1),
        ("word,count\na,1,200", 2),
        ("# Gboard Dictionary version:1\nstoma en-GB", 2),
    ],
)
def test_a_column_that_cannot_be_explained_is_refused_with_the_line(file, text, line):
    with pytest.raises(rerank.RerankError, match=f"line {line}: "):
        list(rerank.read_word_list(file(text)))
