"""A scorer added to a ready model: what stays as it was, what is trained, and what it is compared with."""

import json

import pytest

import rerank
from rerank.evaluation.figures import evaluate
from rerank.experiments.design.reading import read_design
from rerank.model.folder import open_model

SHORT, INITIALS = 'kind = "mine.py:Short"', 'kind = "mine.py:Initials"'
ON_BASE = 'metrics = ["ksr", "kspc"]\nsystems.base.model = "base"\n'


@pytest.fixture
def based(project):
    """The project, with a model in the folder `base` that has two scorers with weights for each mode."""
    text = (
        f'metrics = ["ksr"]\n[systems.a]\ntune = "learned"\nscorers = {{ ngram = 1, short = {{ {SHORT} }} }}'
    )
    project.run(text, "--save", project.folder / "base")
    project.on_base = lambda text, *flags: project.run(f'plugins = ["mine.py"]\n{ON_BASE}{text}', *flags)
    return project


def weights_of(project, text):
    systems = read_design(project.write(f'systems.en.model = "en"\n{text}')).systems["c"]
    return [each.manifest.weights for each in systems.values()]


@pytest.mark.parametrize(
    "change",
    [
        'systems.b = { model = "en", sweep.scorers.neural.weight = [0.25] }',
        'systems.b = { extends = "en", sweep."add_scorers.neural" = [0.25] }',
        'systems.b = { extends = "en", scorers.neural.weight = 0.25 }',
        'systems.b = { extends = "en", scorers = { neural = 0.25, history = {} } }',
        'systems.b = { extends = "en", add_scorers.neural = 0.25 }',
    ],
)
def test_only_what_is_named_changes(project, change):
    shipped, changed = weights_of(project, change)
    assert changed == {mode: each | {"neural": 0.25} for mode, each in shipped.items()} != shipped


def test_a_sweep_of_an_option_keeps_the_weights_of_both_modes(project):
    shipped, swept = weights_of(project, 'systems.b = { extends = "en", sweep.scorers.pos.passes = [1] }')
    assert swept == shipped


def test_a_whole_list_drops_the_parent_s_scorers_but_not_its_additions(project):
    *_, child = weights_of(
        project,
        f"""systems.a = {{ extends = "en", add_scorers.s = {{ {SHORT}, weight = 3 }} }}
        systems.b = {{ extends = "a", scorers = {{ ngram = 1, pos = 2 }} }}""",
    )
    assert child["keypad"] == {"ngram": 1, "pos": 2, "s": 3}


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["keyboard", "keypad"])
def test_a_sweep_s_point_at_the_shipped_weight_is_the_shipped_model(project, english, mode):
    lines = ["Can you bring me a glass of water?", "The nurse said that she would come back later."]
    (project.folder / "test.txt").write_text("\n".join(lines))
    weight = open_model(rerank.find_model("en")).weights[mode]["neural"]
    run = project.run(f"""
        modes = ["{mode}"]
        metrics = ["mrr", "{"ksr" if mode == "keyboard" else "kspc"}"]
        systems.en.model = "en"
        systems.swept = {{ model = "en", sweep.scorers.neural.weight = [{weight}] }}
    """)
    shipped, point = run.rows.values()
    assert (point["figures"], point["weights"]) == (shipped["figures"], shipped["weights"])
    name = next(iter(point["figures"]))
    assert point["figures"][name]["value"] == getattr(evaluate(english, lines), name)


@pytest.mark.slow
def test_a_scorer_is_trained_onto_a_model_and_the_winner_loads_with_its_file(based, cli):
    best, mine = based.folder / "best", based.folder / "mine.py"
    system = f'systems.more = {{ extends = "base", add_scorers.initials = {{ {INITIALS}, weight = 2 }} }}'
    run = based.on_base(system, "--save", best, "--system", "more")
    assert run.done["extending"] == 1
    typed = cli("evaluate", based.folder / "test.txt", "--model", best, "--plugin", mine, "--json")
    ksr = json.loads(typed.out)["ksr"]
    assert run.values["keyboard", "more"]["ksr"] == ksr != run.values["keyboard", "base"]["ksr"]
    assert "--plugin mine.py" in cli("suggest", "a", "--model", best).err
    assert "extending" not in based.on_base(system.replace("2", "3")).done


def test_a_scorer_of_weight_0_is_not_credited_with_the_gain_from_refitting(project):
    (project.folder / "flat.py").write_text(
        "def flat(context, candidates):\n    return [1] * len(candidates)"
    )
    run = project.run(f"""
        metrics = ["ksr"]
        systems.base.scorers = {{ ngram = 1, short = {{ {SHORT}, weight = 9, power = -3 }} }}
        systems.more = {{ extends = "tuned", add_scorers.flat = {{ kind = "flat.py:flat", weight = 0 }} }}
        systems.tuned = {{ extends = "base", tune = "learned" }}
    """)
    found = {
        name: (row["baseline"], row["figures"]["ksr"]["difference"]) for (_, name), row in run.rows.items()
    }
    assert found["more"] == ("base refitted", 0)
    assert found["base refitted"] == found["tuned"] > ("base", 0)


@pytest.mark.slow
def test_a_function_may_make_the_scorer(project):
    with (project.folder / "mine.py").open("a") as file:
        file.write("\ndef make(up, down):\n    return Short(up / down)\n")
    run = project.run(f"""
        metrics = ["ksr"]
        systems.direct.add_scorers.s = {{ {SHORT}, power = 3 }}
        systems.made = {{ add_scorers.s = {{ kind = "mine.py:make", down = 2 }}, sweep.scorers.s.up = [6] }}
    """)
    assert run.values["keyboard", "direct"] == run.values["keyboard", "made s.up=6"]


def test_an_experiment_and_fit_give_the_same_model(based, cli):
    files = {name: based.folder / f"{name}.txt" for name in ("train", "dev", "test")}
    flags = [part for name, file in files.items() for part in (f"--{name}", file)]
    flags += ["--plugin", based.folder / "mine.py", "--model", based.folder / "base"]
    fit = cli("fit", "initials", *flags, "-o", based.folder / "fitted")
    assert fit.code == 0, fit.err
    run = based.on_base(f"""
        systems.added = {{ extends = "base", tune = "added", add_scorers.initials = {{ {INITIALS} }} }}
        systems.fitted.model = "fitted"
    """)
    for mode in ("keyboard", "keypad"):
        base, added, fitted = (run.rows[mode, name] for name in ("base", "added", "fitted"))
        assert (added["weights"], added["figures"]) == (fitted["weights"], fitted["figures"])
        assert added["weights"][0].items() > base["weights"][0].items()
        assert (added["fitted"], added["baseline"]) == (["initials"], "base")
    assert f"{run.values['keyboard', 'added']['ksr']:.2f}" in fit.out
