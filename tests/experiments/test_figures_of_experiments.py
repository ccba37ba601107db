"""Figures from cached columns, against typists who call `suggest` on the saved model."""

import math
import runpy

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rerank
from rerank.evaluation.bootstrap import estimate, resampled
from rerank.evaluation.figures import evaluate
from rerank.evaluation.typist import words_of
from rerank.experiments.steps import exact_length

TWO_SYSTEMS = """
    modes = {{ keyboard = {{ k = 3 }}, keypad = {{}}, completions = {{ k = 8, bonus = 0.3 }} }}
    [systems.plain]
    ngram = {{ order = 1 }}
    [systems.mixed]
    mix = "{mix}"
    candidates = 12
    tune = "{tune}"
    completions_after = 2
    scorers.ngram = 1
    scorers.short = {{ kind = "mine.py:Short", weight = 0.7 }}
    scorers.initials = {{ kind = "mine.py:Initials", weight = 0.4 }}
"""


def place_of(word, suggestions):
    offered = [each.word.lower() for each in suggestions]
    return offered.index(word.lower()) if word.lower() in offered else math.inf


@pytest.mark.parametrize(("mix", "tune"), [("linear", "grid"), ("loglinear", "learned")])
def test_cached_figures_equal_those_from_typing(project, plugin, mix, tune):
    for name in ("train", "test"):
        with (project.folder / f"{name}.txt").open("a") as file:
            file.write(
                "Ab, AB cab! A shit d'ab at 4 o'clock in London.\n" + "Zebras жук.\n" * (name == "test")
            )
    saved = project.folder / "saved"
    run = project.run(TWO_SYSTEMS.format(mix=mix, tune=tune), "--save", saved, "--system", "mixed")
    assert f"--plugin {project.folder / 'mine.py'}" in run.err
    code = runpy.run_path(str(project.folder / "mine.py"))
    mine = plugin(scorer={f"mine-{name}": code[name] for name in ("Short", "Initials")})
    predictor = rerank.load(saved, plugins=[mine], strict=True)
    lines = (project.folder / "test.txt").read_text().splitlines()
    words = [pair for line in lines for pair in words_of(line)]

    typed = evaluate(predictor, lines, k=3)
    keyboard, keypad, completions = (
        run.values[mode, "mixed"] for mode in ("keyboard", "keypad", "completions")
    )
    found = keyboard["ksr"], keyboard["nwp"], keypad["kspc"], keypad["da"], keypad["unknown"]
    assert found == pytest.approx((typed.ksr, typed.nwp, typed.kspc, typed.da, typed.unknown), rel=1e-12)
    assert (
        keyboard["size"]
        == sum(each.stat().st_size for each in saved.iterdir() if each.suffix != ".json") / 1e6
    )
    extra = keypad["kspc"] - 1, run.values["keypad", "plain"]["kspc"] - 1
    assert keypad["err"] == pytest.approx(100 * (1 - extra[0] / extra[1]))

    def keys_with_case(before, word):
        shown = (
            word in [each.word for each in predictor.suggest(before + word[:at], 3)]
            for at in range(len(word))
        )
        return 1 + next((at for at, hit in enumerate(shown) if hit), len(word))

    cased = sum(keys_with_case(*pair) for pair in words)
    assert keyboard["ksr_cased"] == pytest.approx(100 * (1 - cased / typed.keys_unaided))
    assert keyboard["ksr_cased"] < keyboard["ksr"] < keyboard["ceiling"]
    next_places = np.array([place_of(word, predictor.suggest(before, 11)) for before, word in words])
    assert keyboard["top10"] == pytest.approx(100 * np.mean(next_places < 10))

    weights = run.rows["completions", "mixed"]["weights"][0]
    bonus = {exact_length.NAME: {"weight": weights.pop(exact_length.NAME), "mix": mix}}
    scorers = {name: weights[name] for name in ("ngram", "short", "initials")} | bonus
    with_bonus = rerank.load(saved, plugins=[mine, exact_length], scorers=scorers, strict=True)
    presses = letters = until_first = letters_of_first = 0
    for before, word in words:
        keys = predictor.layout.keys_for(word.lower())
        if keys and place_of(word, predictor.suggest(before, 999, keys=keys, completions=False)) < math.inf:
            places = {
                at: place_of(word, with_bonus.suggest(before, 8, keys=keys[:at], completions=at >= 2))
                for at in range(len(keys) + 1)
            }
            presses += min(len(keys) + 8, *(at + place for at, place in places.items()))
            letters += len(keys)
            if first := [at for at, place in places.items() if place == 0]:
                until_first, letters_of_first = until_first + first[0], letters_of_first + len(keys)
    assert completions["kspc"] == pytest.approx(presses / letters)
    assert completions["da1"] == pytest.approx(100 * until_first / letters_of_first)
    assert completions["ksr"] == pytest.approx(100 * (1 - presses / letters / (1 + extra[1])))


def test_figures_worked_out_by_hand(project):
    """good, home and gone share their keys, and are seen 3 times, twice and once."""
    (project.folder / "train.txt").write_text("good good good home home gone\n")
    (project.folder / "test.txt").write_text("good gone\nhome tea\n")
    run = project.run("""
        modes = { keyboard = { k = 1 }, keypad = {}, vocabulary = {} }
        [systems.frequency]
        ngram = { order = 1, smoothing = "laplace" }
        [systems.sharper]
        extends = "frequency"
        scorers = { ngram = 2 }
    """)
    keyboard, keypad = run.values["keyboard", "frequency"], run.values["keypad", "frequency"]
    assert (keypad["kspc"], keypad["da"], keypad["unknown"]) == pytest.approx((15 / 12, 100 / 3, 25))
    assert (keypad["mrr"], keypad["ceiling"]) == pytest.approx(((1 + 1 / 3 + 1 / 2) / 3, 1))
    assert keyboard["ksr"] == pytest.approx(100 * (1 - (1 + 4 + 2 + 4) / 19))
    assert keyboard["ceiling"] == pytest.approx(100 * (1 - (1 + 1 + 1 + 4) / 19))
    assert (keyboard["mrr"], keyboard["top3"]) == pytest.approx(((1 + 1 / 3 + 1 / 2) / 4, 75))
    for system, power in (("frequency", 1), ("sharper", 2)):
        odds = np.array([4, 3, 2]) ** power
        expected = np.prod(odds / odds.sum()) ** (-1 / 3)
        assert run.values["vocabulary", system]["perplexity"] == pytest.approx(expected, rel=1e-3)


def test_a_system_against_itself_gives_p_of_1(project):
    run = project.run("""
        modes = ["keyboard", "keypad", "completions", "vocabulary"]
        systems = { one = {}, twin = {} }
    """)
    tested = [
        each for row in run.rows.values() for each in row["figures"].values() if each["low"] is not None
    ]
    assert len(tested) > 50
    assert {(each["p"], each["difference"]) for each in tested} == {(1, 0)}


def test_a_local_generator_may_propose_unknown_words(project):
    (project.folder / "test.txt").write_text("a zebra\n")
    (project.folder / "zoo.py").write_text(
        "import rerank\n"
        "class Zoo:\n"
        "    def generate(self, context, limit):\n"
        "        return [word for word in ('zebu', 'zebra') if word.startswith(context.prefix)]\n"
        "@rerank.hookimpl\n"
        "def rerank_register(registry):\n"
        "    registry.generator('zoo', Zoo)\n"
    )
    run = project.run("""
        plugins = ["zoo.py"]
        modes.keyboard.k = 1
        systems.zoo.scorers = { zoo = 1 }
        systems.long.scorers = { zoo = 1, long = { kind = "mine.py:Short", power = -1 } }
    """)
    assert run.values["keyboard", "zoo"]["ksr"] == pytest.approx(100 * (1 - (2 + 5) / 8))
    assert run.values["keyboard", "long"]["ksr"] == pytest.approx(100 * (1 - (2 + 1) / 8))


def mean(own, baseline):
    return own["x"] / own["n"]


def test_the_bootstrap_agrees_with_the_t_distribution():
    stats = pytest.importorskip("scipy.stats")
    rng = np.random.default_rng(3)
    one = rng.normal(10, 3, 400)
    other = one + rng.normal(0.08, 1, 400)
    sums = resampled(
        {name: {"x": x, "n": np.ones(400)} for name, x in (("one", one), ("other", other))}, 5000, 0
    )
    figure = estimate(mean, sums["other"], sums["one"])
    assert figure.p == pytest.approx(stats.ttest_rel(one, other).pvalue, abs=0.005)
    assert 0.005 < figure.p < 0.5
    assert (figure.difference_low, figure.difference_high) == pytest.approx(
        stats.ttest_rel(other, one).confidence_interval(), abs=0.01
    )
    assert (figure.low, figure.high) == pytest.approx(
        stats.ttest_1samp(other, 0).confidence_interval(), abs=0.03
    )


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1, max_size=30))
def test_the_test_does_not_depend_on_which_is_the_baseline(pairs):
    counts = {
        name: {"x": np.array(x, float), "n": np.ones(len(pairs))}
        for name, x in enumerate(zip(*pairs, strict=True))
    }
    one, other = resampled(counts, 100, 0).values()
    assert 0 < estimate(mean, one, other).p == estimate(mean, other, one).p <= 1
    assert estimate(mean, one, one).p == 1
