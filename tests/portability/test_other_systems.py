import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
import windows_rule

import rerank
from rerank.cli.shell import with_wildcards_expanded
from rerank.model.folder import open_model, seal
from rerank.text.writer import write_text


@pytest.mark.unix_files
@pytest.mark.skipif(sys.platform != "linux", reason="the guard reads /proc")
@pytest.mark.parametrize("hold", [rerank.load_arrays, open], ids=["mapped", "open"])
def test_the_guard_refuses_a_file_in_use(hold, tmp_path):
    rerank.save_arrays(file := tmp_path / "file", {"a": np.arange(3)})
    held = hold(file)
    with windows_rule.enforced() as refused:
        with pytest.raises(rerank.RerankError, match="being used"):
            write_text(file, ["new"])
        held.close() if hold is open else held[0].clear()
        write_text(file, ["new"])
    assert refused == [str(file)]


def test_a_model_can_be_retrained_from_itself(cli, sample, tmp_path):
    (text := tmp_path / "text.txt").write_text(sample, "utf-8")
    command = ["train", text, "-o", tmp_path / "model"]
    assert cli(*command).code == cli(*command, "--reuse", tmp_path / "model").code == 0


def test_a_file_is_on_the_disk_before_it_replaces_another(tmp_path, monkeypatch):
    (file := tmp_path / "file").write_text("old")
    seen = []
    monkeypatch.setattr(
        os, "fsync", lambda descriptor: seen.append((os.read(descriptor, 9), file.read_text()))
    )
    write_text(file, ["new"])
    assert seen == [(b"new", "old")]


def test_a_model_opens_after_git_gave_it_crlf(tiny, tmp_path):
    model = shutil.copytree(tiny, tmp_path / "model")
    for file in (model / "vocabulary.txt", model / "manifest.json"):
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert rerank.load(model).suggest("a cup of ", 50) == rerank.load(tiny).suggest("a cup of ", 50)
    (file := model / "vocabulary.txt").write_bytes(file.read_bytes().replace(b"tea", b"tee"))
    with pytest.raises(rerank.RerankError, match="altered"):
        rerank.load(model)


def test_crlf_in_a_file_that_might_be_misread_is_explained(tiny, tmp_path):
    model = shutil.copytree(tiny, tmp_path / "model")
    (model / "mine.bin").write_bytes(b"a\nb\n")
    seal(model, open_model(model))
    (model / "mine.bin").write_bytes(b"a\r\nb\r\n")
    with pytest.raises(rerank.RerankError, match=r"CRLF.*gitattributes"):
        rerank.load(model)


def test_wildcards_name_files_but_leave_words_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.txt", "a.txt", "[c].md", "c.md"):
        (tmp_path / name).touch()
    expanded = with_wildcards_expanded(["train", "*.txt", "[c].*", "*.none", "%PATH%"])
    assert expanded == ["train", "a.txt", "b.txt", "[c].md", "*.none", "%PATH%"]
    assert with_wildcards_expanded(["profile", "import", "?.md"]) == ["profile", "import", "c.md"]
    for words in (["suggest", "*"], ["profile", "block", "*"]):
        assert with_wildcards_expanded(words) == words


def test_a_pipe_gets_utf8_whatever_the_code_page(tiny):
    command = [sys.executable, "-m", "rerank", "suggest", "the caf", "-m", tiny]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "café".encode() in printed


def test_the_commands_import_nothing_that_only_unix_has(tiny):
    program = f"""
import sys
sys.modules.update(dict.fromkeys(["fcntl", "grp", "pty", "pwd", "resource", "termios", "tty"]))
import rerank, rerank.cli, rerank.experiments.running, rerank.server.stdio, rerank.training.fitting
rerank.load({str(tiny)!r}, add_scorers={{"history": 1, "spelling": 1}}, strict=True).learn("a cup")
rerank.cli.main(["--help"])
"""
    assert b"suggest" in subprocess.check_output([sys.executable, "-c", program])
