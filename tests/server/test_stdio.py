import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rerank
from rerank.server.operations import LARGEST_REQUEST, OPERATIONS
from rerank.server.stdio import serve

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def talk(tiny):
    predictor = rerank.load(tiny, scorers={"ngram": 1, "history": 1}, strict=True)

    def exchange(*requests):
        lines = [line if isinstance(line, bytes) else json.dumps(line).encode() for line in requests]
        serve(predictor, io.BytesIO(b"\r\n".join(lines)), answers := io.BytesIO())
        return list(map(json.loads, answers.getvalue().decode("ascii").splitlines()))

    return exchange


@pytest.mark.parametrize(
    "bad",
    [
        *(b"{", b"[]", b"\xff\xfe", b"{}", b'{"op": "sugest"}', b'{"op": ["suggest"]}', b'{"id": NaN}'),
        pytest.param(b"[" * 100_000, id="deep"),
        pytest.param(b"x" * (3 * LARGEST_REQUEST), id="huge"),
        {"op": "suggest"},
        {"op": "suggest", "text": "secret", "k": 101},
        {"op": "suggest", "text": "secret", "keys": "x"},
        {"op": "suggest", "text": "secret", "units": "\ud800"},
        {"op": "suggest", "text": "secret", "\ud800": 1},
        {"op": "forget", "word": "\ud800"},
    ],
)
def test_a_bad_line_gets_an_error_and_the_next_is_served(talk, bad):
    failure, answer = talk(bad, b"", {"id": 7, "op": "suggest", "text": "a cup of "})
    assert "secret" not in failure["error"] and "bug" not in failure["error"]
    assert (answer["id"], answer["suggestions"][0]["word"]) == (7, "tea")


@given(
    st.text("a .é🙂\ud83d", max_size=6),
    st.sampled_from(["", " go", "!", "🙂"]),
    st.sampled_from([("codepoints", "utf-32-le", 4), ("utf16", "utf-16-le", 2), ("utf8", "utf-8", 1)]),
)
def test_spans_count_in_the_units_asked_for(talk, before, after, units):
    name, encoding, width = units
    (answer,) = talk({"op": "suggest", "text": f"{before} café", "after": after, "units": name})
    first = answer["suggestions"][0]
    whole = f"{before} café{after}".encode(encoding, "surrogatepass")
    assert whole[width * first["start"] : width * first["end"]].decode(encoding) == "café"
    assert first["insert"].lower() == ("café" if after in (" go", "!") else "café ")


def test_the_profile_can_be_managed(talk):
    *changes, held, info = talk(
        {"op": "learn", "text": "Zorba Quentin"},
        {"op": "forget", "word": "quentin"},
        {"op": "block", "word": "hood"},
        {"op": "allow", "word": "damn"},
        {"op": "set_shortcut", "shortcut": "gm", "expansion": "good morning"},
        {"op": "set_modes", "private": True},
        {"op": "learn", "text": "Xerxes"},
        {"op": "words"},
        {"op": "info"},
    )
    assert all(change["ok"] for change in changes)
    assert list(held.values()) == [None, {"Zorba": 1}, ["hood"], ["damn"], {"gm": "good morning"}]
    assert (info["private"], info["stored"], info["layout"]["2"]) == (True, False, "abc")


def test_the_guide_lists_every_operation():
    guide = (ROOT / "docs/guides/embedding.md").read_text("utf-8")
    assert [name for name in OPERATIONS if f"`{name}`" not in guide] == []


@pytest.mark.parametrize(
    ("runner", "example"), [(sys.executable, "embed.py"), (shutil.which("node"), "embed.mjs")]
)
def test_the_guides_examples_pick_rightly_after_an_emoji(runner, example, tmp_path):
    if not runner:
        pytest.skip("needs Node")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    command = [runner, ROOT / "examples/embedding" / example, tmp_path / "me.db"]
    assert subprocess.check_output(command, env=environment, encoding="utf-8") == "Hello 🙂 I saw Zorba \n"


def test_checking_and_correcting(talk):
    checked, corrected, refused = talk(
        {"op": "check", "text": "🙂 the watter is", "k": 1, "units": "utf16"},
        {"op": "correct", "word": "cafée", "context": "é ", "k": 1, "units": "utf8"},
        {"op": "check", "text": "secret " * 2000},
    )
    (found,) = checked["misspellings"]
    assert (found["word"], found["start"], found["end"]) == ("watter", 7, 13)
    offers = found["suggestions"] + corrected["suggestions"]
    assert [(each["insert"], each["start"], each["end"]) for each in offers] == [
        ("water", 7, 13),
        ("café", 3, 9),
    ]
    assert "10000" in refused["error"] and "secret" not in refused["error"]
