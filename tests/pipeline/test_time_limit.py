"""The time limit. Scorers are held at gates, so nothing here depends on how long anything takes."""

import json
import math
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import rerank
from rerank.pipeline import background
from rerank.pipeline.fallback import weights_without

LONG = 60


def longer(context, candidates):
    return [len(word) ** 4 for word in candidates.words]


class Gated:
    """Prefers long words, once its gate is open."""

    def __init__(self):
        self.gate, self.entered, self.seen = threading.Event(), threading.Event(), []

    def score(self, context, candidates):
        self.seen.append(context.text)
        self.entered.set()
        assert self.gate.wait(LONG)
        return longer(context, candidates)


@pytest.fixture
def slow():
    scorer = Gated()
    yield scorer
    scorer.gate.set()


@pytest.fixture
def load(slow, tiny, monkeypatch):
    """Loads with `slow` first. Only that one counts as slow, and the others get all the time that they need."""
    monkeypatch.setattr(background, "_GRACE", LONG)
    monkeypatch.setattr(
        background.Worker, "recent_seconds", lambda self: math.inf if self._name == "slow" else 0
    )
    made = []

    def load(model=tiny, **more):
        made.append(rerank.load(model, add_scorers={"slow": slow, **more}, strict=True))
        return made[-1]

    yield load
    slow.gate.set()
    for predictor in made:
        predictor.close()


def workers():
    return {thread for thread in threading.enumerate() if thread.name.startswith("rerank-")}


def test_a_late_scorer_is_left_out_and_a_quick_one_behind_it_is_not(load, tiny):
    found = load(quick=longer).suggest("I would ", time_limit=0)
    assert found.late == ("slow",)
    assert found == rerank.load(tiny, add_scorers={"quick": longer}).suggest("I would ")


@pytest.mark.parametrize("limit", [None, LONG, math.inf])
def test_the_same_call_picks_up_the_work(load, slow, tiny, limit):
    predictor = load()
    quick = predictor.suggest("I would ", time_limit=0)
    assert slow.entered.wait(LONG)
    slow.gate.set()
    full = predictor.suggest("I would ", time_limit=limit)
    assert full == rerank.load(tiny, add_scorers={"slow": longer}).suggest("I would ") != quick
    assert predictor.suggest("I would ", time_limit=0) == full
    assert (full.late, slow.seen) == ((), ["I would "])


def test_only_the_latest_request_waits(load, slow):
    predictor = load()
    predictor.suggest("I ", time_limit=0)
    assert slow.entered.wait(LONG)
    for text in ["I w", "I wo", "I wou"]:
        assert predictor.suggest(text, time_limit=0).late
    slow.gate.set()
    assert not predictor.suggest("I wou", time_limit=LONG).late
    assert slow.seen == ["I ", "I wou"]


def test_work_is_not_picked_up_for_other_arguments_or_after_learning(load, slow):
    predictor = load()
    slow.gate.set()
    predictor.suggest("I ", time_limit=LONG)
    predictor.suggest("I ", time_limit=LONG, extra={"place": "kitchen"})
    predictor.block("zebra")
    predictor.suggest("I ", time_limit=LONG)
    assert slow.seen == ["I "] * 3


def test_threads_that_share_a_predictor_drop_none_of_each_others_work(load, slow):
    predictor, texts = load(), ["I ", "I w", "We ", "They ", "a c", "the "] * 4
    with ThreadPoolExecutor(6) as pool:
        lists = pool.map(lambda text: predictor.suggest(text, time_limit=LONG, repeats=False), texts)
        slow.gate.set()
        assert list(lists) == [load().suggest(text, repeats=False) for text in texts]


def test_next_letters_has_the_limit_too(load, slow, tiny):
    predictor = load()
    quick = predictor.next_letters("I would ", time_limit=0)
    assert (quick.late, quick) == (("slow",), rerank.load(tiny).next_letters("I would "))
    slow.gate.set()
    assert predictor.next_letters("I would ") != quick


def test_an_extension_falls_back_on_its_bases_weights(load, slow, tiny, tmp_path):
    (tmp_path / "dev.txt").write_text("I would like a cup of tea.\nThey have gone home.\n")
    folder = tmp_path / "large"
    rerank.fit("slow", longer, model=tiny, dev=tmp_path / "dev.txt", options={"weight": 0.7}, output=folder)
    manifest = json.loads((folder / "manifest.json").read_text())
    manifest["weights"]["keyboard"]["ngram"] = 0.3
    (folder / "manifest.json").write_text(json.dumps(manifest))
    assert load(folder).suggest("I ", time_limit=0) == rerank.load(tiny).suggest("I ")
    chosen = rerank.load(tiny, scorers={"ngram": 0.5}).suggest("I ")
    assert load(folder, ngram=0.5).suggest("I ", time_limit=0) == chosen


def test_weights_fall_back_a_level_at_a_time():
    stored = [{"a": 0.3, "big": 0.7, "mine": 2}, {"a": 0.3, "big": 0.7}, {"a": 1}]
    assert weights_without(["big"], stored[0], stored) == {"a": 1, "big": 0, "mine": 2}
    assert weights_without(["mine"], stored[0], stored) == {"a": 0.3, "big": 0.7, "mine": 0}


def test_a_failure_in_the_background_reaches_the_caller_and_is_tried_again(tiny):
    answers = iter([None, longer])
    predictor = rerank.load(tiny, add_scorers={"odd": lambda a, b: next(answers)(a, b)}, strict=True)
    with pytest.raises(rerank.PluginError, match="'odd' raised TypeError"):
        predictor.suggest("I ", time_limit=LONG)
    assert "odd" in predictor.suggest("I ", time_limit=LONG)[0].parts
    predictor.close()


def test_threads_last_only_from_a_limit_to_close(load, slow):
    before, predictor = workers(), load()
    slow.gate.set()
    predictor.suggest("I ")
    assert workers() <= before
    for text in ["I ", "We "]:
        assert not predictor.suggest(text, time_limit=LONG).late
        assert workers() - before
        predictor.close()
        assert workers() <= before


def test_a_scorer_that_has_never_run_is_given_up_on(tiny, slow):
    predictor = rerank.load(tiny, add_scorers={"slow": slow})
    assert predictor.suggest("I ", time_limit=0).late == ("slow",)
    slow.gate.set()
    predictor.close()


@pytest.mark.parametrize("limit", [-1, math.nan, "1", True, [1]])
def test_a_bad_limit_is_refused(load, limit):
    with pytest.raises(rerank.RerankError, match="Give seconds, 0 or more"):
        load().suggest("I ", time_limit=limit)


@pytest.mark.slow
def test_a_scorer_that_hangs_does_not_hold_up_the_exit(tiny):
    program = (
        "import rerank, sys, threading\n"
        "hung = lambda context, candidates: threading.Event().wait()\n"
        "print(*rerank.load(sys.argv[1], add_scorers={'hung': hung}).suggest('I ', time_limit=0).late)"
    )
    done = subprocess.run([sys.executable, "-c", program, tiny], capture_output=True, text=True, timeout=LONG)
    assert (done.returncode, done.stdout, done.stderr) == (0, "hung\n", "")
