import bz2
import gzip
import lzma
import random
import textwrap
import unicodedata
import warnings

import pytest

from rerank import RerankError, RerankWarning, read_lines
from rerank.text.language import language_for
from rerank.text.reader import read_files
from rerank.text.tokens import Tokeniser
from rerank.text.unwrap import unwrap


def curled(text):
    return text.replace("'", "’").replace(' "', " “").replace('" ', "” ")


SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: curled(text).encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "nfd": lambda text: unicodedata.normalize("NFD", text).encode(),
    "curly quotes": lambda text: curled(text).encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n\n")).encode(),
    "no-break spaces": lambda text: text.replace(" a ", "\u00a0a\u00a0").encode(),
    "soft hyphens": lambda text: text.replace("water", "wa\u00adter").encode(),
    "terminal colours": lambda text: text.replace("water", "\x1b[1;31mwater\x1b[0m").encode(),
    "one line": lambda text: text.replace("\n", " ").encode(),
    "wrapped at 72": lambda text: textwrap.fill(text, 72).encode(),
    "wrapped at 40": lambda text: textwrap.fill(text, 40).encode(),
    "each line wrapped": lambda text: "\n".join(
        textwrap.fill(line, 30) for line in text.splitlines()
    ).encode(),
    "gz": lambda text: gzip.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode()),
    "bz2": lambda text: bz2.compress(text.encode(), 1),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_as_people_save_it_trains_the_same_model(form, trained, tiny, sample):
    with warnings.catch_warnings(record=True) as announced:
        warnings.simplefilter("always")
        model = trained(SAVED_AS[form](sample))
    assert len(announced) == (form in ("cp1252", "utf-16 without a mark"))
    for name in ("vocabulary.txt", "ngram.safetensors"):
        assert (model / name).read_bytes() == (tiny / name).read_bytes()


@pytest.mark.parametrize(
    "lines",
    [
        ["please open the window for me now"] * 50,
        ["i am cold", "can you bring me my warm blanket please", "thanks.", "that is better", "see you later"]
        * 9,
    ],
)
def test_messages_without_full_stops_are_not_joined(lines):
    assert list(unwrap(lines, Tokeniser(language_for("en")))) == lines


@pytest.mark.parametrize(
    ("language", "encoding", "text"),
    [
        ("pl", "cp1250", "Ładnie śpiewa, są źle"),
        ("pl", "iso8859_2", "Ładnie śpiewa, są źle"),
        ("ru", "koi8_r", "Привет, как дела"),
        ("ja", "cp932", "今日はとても良い天気ですね。散歩に行きましょう。" * 5),
    ],
)
def test_a_code_page_is_guessed_and_announced(tmp_path, language, encoding, text):
    (tmp_path / "f").write_bytes(text.encode(encoding))
    with pytest.warns(RerankWarning, match="--encoding"):
        assert list(read_lines(tmp_path / "f", language=language)) == [text]


def test_a_stated_encoding_wins(tmp_path):
    (tmp_path / "f").write_bytes("café".encode("mac_roman"))
    assert list(read_lines(tmp_path / "f", "mac_roman")) == ["café"]


def test_a_legacy_letter_far_into_the_file_is_found(tmp_path):
    (tmp_path / "f").write_bytes(b"plain text\n" * 200_000 + b"caf\xe9")
    with pytest.warns(RerankWarning):
        assert list(read_lines(tmp_path / "f"))[-1] == "café"


@pytest.mark.parametrize(
    ("content", "encoding", "message"),
    [
        ("så är det\npå ön\n".encode() + b"d\xe5", None, "line 3: not valid utf-8"),
        (random.Random(0).randbytes(5000), None, "not a text file"),
        (bytes(5000), None, "not a text file"),
        (b"%PDF-1.4 words", None, "not a text file"),
        (gzip.compress(b"some words " * 99)[:-12], None, "damaged or incomplete"),
        (b"words", "klingon", "Unknown encoding"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read_is_explained(tmp_path, content, encoding, message):
    (tmp_path / "f").write_bytes(content)
    with pytest.raises(RerankError, match=message):
        list(read_lines(tmp_path / "f", encoding))


def test_a_folder_is_read_in_order_without_hidden_or_binary_files(tmp_path):
    (tmp_path / "a").mkdir()
    for name, content in {"b.txt": b"two", "a/z.txt": b"one", ".hidden": b"no", "c.png": bytes(99)}.items():
        (tmp_path / name).write_bytes(content)
    with pytest.warns(RerankWarning, match="c.png"):
        assert [line for file in read_files(tmp_path) for line in file] == ["one", "two"]
