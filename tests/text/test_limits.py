import gzip
import itertools
import subprocess
import sys
import zipfile

import pytest

import rerank
from rerank import progress
from rerank.model.folder import open_model
from rerank.text import limits
from rerank.text.documents import read_texts
from rerank.text.language import language_for
from rerank.text.layout import open_layout
from rerank.text.toml_file import read_toml


@pytest.fixture
def file(tmp_path):
    return tmp_path / "file"


@pytest.mark.parametrize("encoding", [None, "utf-8"])
def test_a_long_line_is_refused_before_any_line_is_given(file, encoding):
    file.write_bytes(b"short\n" + b"a" * limits.LONGEST_LINE + b"\nshort")
    assert len(list(rerank.read_lines(file, encoding))) == 3
    file.write_bytes(b"short\n" + b"a" * limits.LONGEST_LINE + b"a\nshort")
    with pytest.raises(rerank.RerankError, match="line of over 20 MB"):
        next(rerank.read_lines(file, encoding))


def test_expansion_is_limited(file, monkeypatch):
    monkeypatch.setattr(limits, "FREE_EXPANSION", 10_000)
    text = b"a b\n" * 100_000
    file.write_bytes(gzip.compress(text))
    with pytest.raises(rerank.RerankError, match="expands"):
        next(rerank.read_lines(file))
    for member in ("a.txt", "word/document.xml"):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(member, text)
        with pytest.raises(rerank.RerankError, match="expands"):
            next(read_texts(file, None, "en"))


@pytest.mark.parametrize("depth", [101, 50_000])
def test_nesting_is_limited(file, tmp_path, tiny, refusal, depth):
    nested = "[" * depth + "]" * depth
    for text in (f"a = {nested}", "a." * depth + "a = 1", "[" + "a." * depth + "a]"):
        file.write_text(text)
        with pytest.raises(rerank.RerankError, match="nested over 100"):
            read_toml(file)
    for text in (
        nested,
        f'{{"rerank_profile": 1, "a": {nested}}}',
        f'{{"format": "open-board-0.1", "a": {nested}}}',
    ):
        file.write_text(text)
        assert "nested over 100" in refusal("profile", "import", file, "-p", tmp_path / "me.db", "-m", tiny)
    (tmp_path / "manifest.json").write_text(nested)
    with pytest.raises(rerank.RerankError, match="nested over 100"):
        open_model(tmp_path)
    file.write_bytes(len(nested).to_bytes(8, "little") + nested.encode())
    with pytest.raises(rerank.RerankError, match="nested over 100"):
        rerank.load_arrays(file)


def test_full_width_letters_in_a_layout_are_the_plain_ones(file):
    file.write_text('2 = "ａｂｃ"\n"３" = "def"', "utf-8")
    assert open_layout(file, language_for("en")).keys_for("bed") == "233"


def test_progress_is_shown_only_when_asked_for(monkeypatch, capsys):
    monkeypatch.delenv("RERANK_PROGRESS", raising=False)
    monkeypatch.setattr(progress.time, "monotonic", itertools.count(step=60).__next__)
    with progress.showing_progress():
        list(rerank.show_progress("a", "Asked"))
    assert list(rerank.show_progress("a", "Unasked")) == ["a"]
    assert capsys.readouterr().err == "Asked: 1 of 1\n"


def test_suggesting_imports_no_format():
    program = "import rerank, sys; rerank.load(scorers={'ngram': 1}).suggest('a '); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert not {"rerank.text.formats", "html.parser"} & set(loaded.split())
