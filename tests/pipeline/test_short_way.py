import json
from pathlib import Path

import numpy as np
import pytest

import rerank


class Long:
    def __init__(self, power=1):
        self.power = power

    def score(self, context, candidates):
        return [len(word) ** self.power for word in candidates.words]


def long(context, candidates, power=1):
    return Long(power).score(context, candidates)


@pytest.mark.parametrize(
    "choice", [{"kind": Long, "power": 9}, Long(9), {"kind": long, "power": 9}, lambda c, k: long(c, k, 9)]
)
@pytest.mark.parametrize("name", ["mine", "neural"])
def test_an_object_scores_as_its_registered_class_does(tiny, plugin, choice, name):
    hooked = rerank.load(
        tiny, plugins=[plugin(scorer={"x": Long})], add_scorers={name: {"kind": "x", "power": 9}}
    )
    assert rerank.load(tiny, add_scorers={name: choice}, strict=True).suggest("I ") == hooked.suggest("I ")


def having(**methods):
    return type("Mine", (), methods)


STATEFUL = {"start": lambda self, previous: 0, "advance": lambda self, state, token: 0}


@pytest.mark.parametrize(
    ("scorer", "expected"),
    [
        (having(score=lambda self, c, k: [], **STATEFUL), r"takes no state.*candidates, state\)"),
        (having(score=lambda self, c, k, s: [], advance=STATEFUL["advance"]), "advance but no start"),
        (having(score=lambda self, c, k, s: [], start=STATEFUL["start"]), "lacks advance"),
        (having(score=lambda c, k: []), r"score\(self, context, candidates\)"),
        (lambda candidates: [], "wrong arguments"),
        (lambda c, k: np.ones((len(k), 2)), r"shape \(\d+, 2\).*one column"),
        (lambda c, k: [-1.0] * len(k), "log probability"),
        (lambda c, k: json.loads("?"), r"JSONDecodeError at test_short_way.py, line \d+: Expecting value"),
        ([1, 2], "no score method"),
    ],
)  # fmt: skip
def test_an_ordinary_mistake_is_named(tiny, scorer, expected):
    with pytest.raises(rerank.RerankError, match=expected):
        rerank.load(tiny, add_scorers={"mine": scorer}, strict=True).suggest("I ")


def test_a_file_serves_with_or_without_a_hook(tiny, cli, refusal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "class LongWords:\n def __init__(s, power=0): s.p = power\n"
    code += " def score(s, c, k): return [len(w) ** s.p for w in k.words]\n"
    Path("bare.py").write_text(code)
    Path("hooked.py").write_text(
        code
        + "import rerank\n@rerank.hookimpl\ndef rerank_register(registry): registry.scorer('x', LongWords)"
    )
    expected = [each.word for each in rerank.load(tiny, add_scorers={"x": Long(9)}).suggest("I ")]
    for file, name in (("bare.py", "long_words"), ("hooked.py", "x"), ("hooked.py", "hooked-LongWords")):
        flags = ["--plugin", file, "--add-scorer", name, "--option", f"{name}.power=9"]
        done = cli("suggest", "I ", "-m", tiny, *flags)
        assert (done.out.split(), done.err) == (expected, "")
    assert "--add-scorer x" in cli("suggest", "I ", "-m", tiny, "--plugin", "hooked.py").err
    assert "not in use" in refusal("suggest", "I ", "-m", tiny, "--option", "x.power=2")
    assert "NAME.KEY=VALUE" in refusal("suggest", "I ", "-m", tiny, "--option", "power")
    assert "Check the path" in refusal("suggest", "I ", "-m", tiny, "--plugin", "absent.py")


def test_export_replaces_only_an_arpa_file(tiny, cli, refusal, tmp_path):
    (notes := tmp_path / "notes.txt").write_text("My notes")
    for kind in ("arpa", "presage"):
        assert "not an earlier export" in refusal("export", tiny, "-o", notes, "--format", kind)
    assert notes.read_text() == "My notes"
    assert [cli("export", tiny, "-o", tmp_path / "lm.arpa.gz").code for _ in range(2)] == [0, 0]
