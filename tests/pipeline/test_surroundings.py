import json
import pickle

import pytest

import rerank
from rerank.server.operations import perform


class Spy:
    def __init__(self):
        self.seen = []

    def score(self, context, candidates):
        self.seen.append(context)
        return [100.0 if key == context.extra.get("wanted") else 1.0 for key in candidates.keys]


@pytest.fixture
def spied(tiny):
    spy = Spy()
    return rerank.load(tiny, add_scorers={"spy": spy}, strict=True), spy.seen


@pytest.mark.parametrize(
    "call",
    [
        lambda predictor, **around: predictor.suggest("I would li", repeats=False, **around),
        lambda predictor, **around: predictor.suggest("I would ", keys="54", **around),
        lambda predictor, **around: predictor.next_letters("I would ", **around),
        lambda predictor, **around: predictor.correct("liek", "I would ", **around),
        lambda predictor, **around: predictor.check("I would liek", **around),
        lambda predictor, **around: perform(predictor, "suggest", {"text": "I would ", **around}),
        lambda predictor, **around: perform(predictor, "next_letters", {"text": "I would ", **around}),
        lambda predictor, **around: perform(predictor, "correct", {"word": "liek", **around}),
        lambda predictor, **around: perform(predictor, "check", {"text": "I would liek", **around}),
    ],
)
def test_every_call_passes_both_to_scorers_and_keeps_neither(spied, call):
    predictor, seen = spied
    call(predictor, conversation=["Hello.", "Tea?"], extra={"place": ["kitchen"]})
    assert seen and all(
        (each.conversation, each.extra) == (("Hello.", "Tea?"), {"place": ["kitchen"]}) for each in seen
    )
    seen.clear()
    call(predictor)
    assert seen and all((each.conversation, each.extra) == ((), {}) for each in seen)


def test_a_context_can_still_be_hashed_and_pickled(spied):
    predictor, seen = spied
    predictor.suggest("I ", extra={"a": [1]})
    assert pickle.loads(pickle.dumps(seen[0])) in {seen[0]}
    with pytest.raises(TypeError):
        seen[0].extra["a"] = 2


def test_no_state_leaks_between_conversations(english):
    asked = [["Are you hungry?"], ["Where does it hurt?"], None]
    first = [english.suggest("", conversation=each) for each in asked]
    again = [english.suggest("", conversation=each) for each in reversed(asked)]
    assert first == again[::-1] and first[0] != first[1] != first[2]


@pytest.mark.parametrize(
    "around", [{"conversation": "Hello"}, {"conversation": [1]}, {"extra": [1]}, {"extra": {"a": object()}}]
)
def test_wrong_kinds_are_refused(spied, around):
    with pytest.raises(rerank.RerankError, match=next(iter(around))):
        spied[0].suggest("I ", **around)


ECHO = """
def echo(context, candidates):
    said = " ".join(context.conversation).split()
    return [1e9 if key in said else 1.0 for key in candidates.keys]
"""


def test_evaluate_and_an_experiment_pass_the_earlier_lines(tiny, tmp_path, cli):
    (tmp_path / "echo.py").write_text(ECHO)
    (tmp_path / "talk.txt").write_text("so hood\nso hood\n\nso hood\n")
    flags = [
        tmp_path / "talk.txt",
        "-m",
        tiny,
        "-k",
        1,
        "--json",
        "--plugin",
        tmp_path / "echo.py",
        "--add-scorer",
        "echo",
    ]
    plain, talking = (json.loads(cli("evaluate", *flags, *more).out) for more in ([], ["--conversation"]))
    (tmp_path / "one.txt").write_text("so hood\n")
    alone = json.loads(cli("evaluate", tmp_path / "one.txt", *flags[1:]).out)["keys"]
    assert plain["keys"] == 3 * alone and 2 * alone < talking["keys"] < plain["keys"]
    (tmp_path / "e.toml").write_text(
        f"""modes = {{ keyboard = {{ k = 1 }} }}
        corpora.talk = {{ test = "talk.txt", conversation = true }}
        systems.echo = {{ model = {str(tiny)!r}, add_scorers.echo.kind = "echo.py:echo" }}"""
    )
    assert cli("experiment", tmp_path / "e.toml", "-o", tmp_path / "out", "--jobs", 1).code == 0
    [row] = json.loads((tmp_path / "out/results.json").read_text())["comparisons"][0]["rows"]
    assert row["figures"]["ksr"]["value"] == pytest.approx(talking["ksr"])
