import base64
import gzip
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
        *({"op": "suggest", "text": "secret", "time_limit": bad} for bad in (-1, "1", True, 10**400)),
        b'{"op": "suggest", "text": "secret", "time_limit": NaN}',
        *({"op": "learn", "text": "secret", "model": bad} for bad in ("", "\ud800", "sv", 1)),
        {"op": "forget", "word": "\ud800"},
        {"op": "import", "files": []},
        {"op": "import", "files": [{"name": __file__}]},
        {"op": "import", "files": [{"path": __file__}]},
        {"op": "import", "files": [{"base64": "secret!"}]},
        {"op": "import", "files": [{"text": "secret", "base64": "aGk="}]},
        {"op": "import", "files": [{"base64": "aGk="}], "encoding": "klingon"},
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


def test_the_profile_can_be_managed(afresh):
    *changes, held, info = afresh(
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


@pytest.fixture
def afresh(talk):
    talk({"op": "erase"}, {"op": "set_modes", "private": False})
    return talk


@pytest.mark.parametrize("depth", [101, 100_000])
def test_deep_nesting_is_refused_by_name(talk, depth):
    (answer,) = talk(b'{"op": "suggest", "text": ' + b"[" * depth + b"]" * depth + b"}")
    assert "nested over 100" in answer["error"]


def test_unlearning_and_forgetting_say_what_they_found(afresh):
    _, _, first, second, phrases, words, forgotten, nothing = afresh(
        {"op": "learn", "text": "Please ring Zorba now."},
        {"op": "learn", "text": "Xerxes has gone home."},
        *[{"op": "unlearn", "text": "Xerxes has gone home."}] * 2,
        {"op": "phrases", "containing": "ZORB", "limit": 10**30},
        {"op": "words", "containing": "ZORB"},
        *[{"op": "forget", "word": "zorba"}] * 2,
    )
    assert (first["found"], second["found"], words["words"]) == (True, False, {"Zorba": 1})
    (phrase,) = phrases["phrases"]
    assert phrase.startswith("Please ring Zorba now")
    assert forgotten == {"id": None, "ok": True, "words": ["Zorba"], "phrases": [phrase]}
    assert nothing["words"] == nothing["phrases"] == []


def test_an_export_over_the_usual_limit_comes_back_after_erasing(afresh):
    listing = [{"op": "words"}, {"op": "phrases"}]
    _, _, exported, *before = afresh(
        {"op": "learn", "text": "Please ring Åsa now."},
        {"op": "block", "word": "hood"},
        {"op": "export"},
        *listing,
    )
    padded = exported["text"] + "\n" * LARGEST_REQUEST
    _, erased, imported, *after = afresh(
        {"op": "erase"}, {"op": "words"}, {"op": "import", "files": [{"text": padded}]}, *listing
    )
    assert (erased["words"], erased["blocked"], imported["files"][0]["format"]) == ({}, [], "rerank export")
    assert after == before and "Åsa" in after[0]["words"]


def test_importing_a_chat_asks_whose_messages_to_take(afresh):
    chat = "12/03/2024, 10:01 - Ann: I saw Zorba\n12/03/2024, 10:02 - Bo: I saw Xerxes\n" * 2
    files = [{"name": "chat.txt.gz", "base64": base64.b64encode(gzip.compress(chat.encode())).decode()}]
    refused, taken, held = afresh(
        {"op": "import", "files": files}, {"op": "import", "files": files, "me": "Ann"}, {"op": "words"}
    )
    assert refused["senders"] == {"Ann": 2, "Bo": 2} and "--me" not in refused["error"]
    assert (taken["files"][0]["messages"], taken["files"][0]["left_out"]) == (2, 2)
    assert held["words"]["Zorba"] == 2 and "Xerxes" not in held["words"]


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
