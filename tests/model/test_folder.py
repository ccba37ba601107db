import binascii
import hashlib
import json
import shutil
import signal
import subprocess
import sys

import pytest

import rerank
from rerank.model import folder as folder_module


@pytest.fixture
def model(tiny, tmp_path):
    return shutil.copytree(tiny, tmp_path / "model")


@pytest.fixture
def text(tmp_path):
    (tmp_path / "text.txt").write_text("Zebras graze.\n")
    return tmp_path / "text.txt"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("name", ["manifest.json", "vocabulary.txt", "ngram.safetensors"])
@pytest.mark.parametrize("damage", ["truncate", "empty", "flip", "delete"])
def test_a_damaged_file_is_named(name, damage, model, refusal):
    content = (model / name).read_bytes()
    flipped = content[:-2] + bytes([content[-2] ^ 1]) + content[-1:]
    (model / name).unlink()
    if damage != "delete":
        (model / name).write_bytes({"truncate": content[:99], "empty": b"", "flip": flipped}[damage])
    assert name in refusal("suggest", "a", "--model", model)


@pytest.mark.parametrize("crc", [{}, {"crc32": 1}], ids=["no CRC", "a stale CRC"])
def test_the_sha_decides_where_the_crc_cannot(crc, model, refusal):
    manifest = json.loads((model / "manifest.json").read_text())
    for name, record in manifest["files"].items():
        content = (model / name).read_bytes()
        assert record["crc32"] == binascii.crc32(content)
        manifest["files"][name] = {"size": len(content), "sha256": hashlib.sha256(content).hexdigest(), **crc}
    (model / "manifest.json").write_text(json.dumps(manifest))
    assert rerank.load(model).suggest("a cup of ")[0].word == "tea"
    (model / "vocabulary.txt").write_bytes((model / "vocabulary.txt").read_bytes().replace(b"tea", b"tee"))
    assert "vocabulary.txt" in refusal("suggest", "a", "--model", model)


def test_a_newer_format_asks_for_an_upgrade_and_is_not_replaced(model, text, refusal):
    (model / "manifest.json").write_text(json.dumps({"rerank_format": 99, "weights": "changed shape"}))
    assert "Upgrade rerank" in refusal("suggest", "a", "--model", model)
    assert "left alone" in refusal("train", text, "-o", model)


@pytest.mark.parametrize("name", ["thesis.txt", "manifest.json"])
def test_a_folder_that_is_not_a_model_is_never_replaced(name, tmp_path, text, refusal):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / name).write_text('{"name": "precious"}')
    assert "left alone" in refusal("train", text, "-o", tmp_path / "mine")
    assert "left alone" in refusal("train", text, "-o", text)
    assert contents(tmp_path / "mine") == {name: b'{"name": "precious"}'}


@pytest.mark.unix_files
@pytest.mark.parametrize("can_exchange", [True, False])
def test_retraining_replaces_the_model_and_keeps_notes(can_exchange, model, text, cli, monkeypatch):
    if not can_exchange:
        monkeypatch.setattr(folder_module, "_exchanged", lambda *_: False)
    (model / "notes.md").write_text("mine")
    running = rerank.load(model)
    assert cli("train", text, "-o", model).code == 0
    assert rerank.load(model).suggest("z")[0].word == "Zebras"
    assert running.suggest("a cup of ")[0].word == "tea"
    assert (model / "notes.md").read_text() == "mine"
    assert sorted(path.name for path in model.parent.iterdir()) == ["model", "text.txt"]


@pytest.mark.parametrize(
    "content", [b"", b" \n12 ... \n", bytes(range(256)) * 9], ids=["empty", "no words", "binary"]
)
def test_a_failed_training_leaves_the_model_whole(content, model, text, refusal):
    before = contents(model)
    text.write_bytes(content)
    assert "text.txt" in refusal("train", text, "-o", model)
    assert contents(model) == before
    assert sorted(path.name for path in model.parent.iterdir()) == ["model", "text.txt"]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_training_leaves_the_model_whole(stop, model, text):
    before = contents(model)
    script = (
        "import os, signal, rerank.cli, rerank.model.folder as f;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"f.seal = lambda *_: os.kill(os.getpid(), {stop.value}); rerank.cli.main()"
    )
    result = subprocess.run([sys.executable, "-c", script, "train", text, "-o", model], capture_output=True)
    assert result.returncode and b"Traceback" not in result.stderr
    assert contents(model) == before
    assert stop == signal.SIGKILL or len(list(model.parent.iterdir())) == 2
