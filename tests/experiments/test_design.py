"""The experiment file: what it stands for, and how it is refused."""

from pathlib import Path

import pytest

from rerank.experiments.design.reading import read_design

EXAMPLES = Path(__file__).parents[2] / "examples" / "experiments"
SHORT = 'kind = "mine.py:Short"'


@pytest.mark.parametrize(
    ("text", "place", "advice"),
    [
        ("sead = 1\nsystems.a = {}", "it.toml", "Did you mean 'seed'?"),
        ('seed = "1"\nsystems.a = {}', "seed", "Expected a whole number, got text in quotes"),
        ("", "it.toml", "Add the key systems"),
        ("systems.a.ngram.ordr = 2", "systems.a.ngram", "Did you mean 'order'?"),
        ("systems.a.ngram.order = 9", "systems.a.ngram.order", "<= 5"),
        ('systems."a b".mix = "liner"', 'systems."a b".mix', "Did you mean 'linear'?"),
        ("defaults.candidate = 3\nsystems.a = {}", "defaults", "Did you mean 'candidates'?"),
        ("systems.a.scorers.afinity = 1", "systems.a.scorers", "Did you mean 'affinity'?"),
        ("systems.a.scorers.pos.wieght = 1", "systems.a.scorers.pos", "Did you mean 'weight'?"),
        ('systems.a.scorers.pos.weight = "x"', "scorers.pos.weight", "Expected a number"),
        ('systems.a.scorers.pos.formula = "tesis"', "scorers.pos.formula", "Did you mean 'thesis'?"),
        ('systems.a.scorers.s.kind = "mine.py:Shrot"', "scorers.s.kind", "Did you mean 'Short'?"),
        ('systems.a.scorers.s.kind = "yours.py:Short"', "scorers.s.kind", "no such file"),
        (f"systems.a.scorers.s = {{ {SHORT}, powr = 2 }}", "scorers.s", "Did you mean 'power'?"),
        (f'systems.a.scorers.s = {{ {SHORT}, power = "2" }}', "scorers.s.power", "Expected a number"),
        ("systems.a.resources.syntax.beem = 1", "resources.syntax", "Did you mean 'beam'?"),
        ('systems.a.filters = ["ofensive"]', "systems.a.filters", "Did you mean 'offensive'?"),
        ('systems.a.model = "enn"', "systems.a.model", "Did you mean 'en'?"),
        ("systems.a.sweep.ngram.oder = [1, 2]", "systems.a.sweep", "Did you mean 'order'?"),
        ("systems.a.sweep.candidates = 3", "systems.a.sweep", "needs a list"),
        ("systems.a.sweep.candidates = [3, 3]", "systems.a", "Two systems"),
        ('systems.a.extends = "b"\nsystems.b.extends = "a"', "extends", "Break the circle"),
        ('baseline = "bass"\nsystems.base = {}', "baseline", "Did you mean 'base'?"),
        ('modes = ["keybord"]\nsystems.a = {}', "modes", "Did you mean 'keyboard'?"),
        ("modes.keypad.bonus = 1\nsystems.a = {}", "modes.keypad", "Known: words"),
        ('metrics = ["kscp"]\nsystems.a = {}', "metrics", "Did you mean 'kspc'?"),
        ('metrics = ["da5"]\nsystems.a = {}', "metrics", "mode completions"),
        ('systems.a = {}\ncorpora.c.file = "x"', "corpora.c", "Did you mean 'files'?"),
        ('systems.a = {}\ncorpora.c.files = "x"', "corpora.c.files", "no such file"),
        ('systems.a = {}\ncorpora.c.test = "test.txt"', "corpora.c", "no text to train on"),
        ('systems.a.model = "en"\ncorpora.c = { test = "test.txt", language = "sv" }', "model", "language"),
    ],
)
def test_a_fault_is_named_with_its_place_before_any_work(project, refusal, text, place, advice):
    message = refusal("experiment", project.write(text), "-o", project.folder / "out")
    assert f"{place}" in message.partition(advice)[0]
    assert advice in message
    assert not (project.folder / "out").exists()


def test_inheritance_sweeps_and_ablations(project):
    file = project.write(f"""
        defaults = {{ ngram = {{ order = 2, bits = 8 }} }}
        [systems.base]
        scorers = {{ ngram = 1, short = {{ {SHORT} }} }}
        ablate = true
        [systems.swept]
        extends = "base"
        sweep = {{ "ngram.order" = [1, 3], scorers.short = [0.5] }}
    """)
    systems = read_design(file).systems["c"]
    found = {
        name: (each.settings.ngram.order, each.manifest.weights["keypad"], each.settings.baseline)
        for name, each in systems.items()
    }
    assert found == {
        "base": (2, {"ngram": 1, "short": 1}, None),
        "base without ngram": (2, {"short": 1}, "base"),
        "base without short": (2, {"ngram": 1}, "base"),
        "swept ngram.order=1 short=0.5": (1, {"ngram": 1, "short": 0.5}, None),
        "swept ngram.order=3 short=0.5": (3, {"ngram": 1, "short": 0.5}, None),
    }
    assert {each.settings.ngram.bits for each in systems.values()} == {8}


def test_a_name_is_the_same_in_either_normal_form(project):
    design = read_design(
        project.write(r"""baseline = "tva\u030a"
        systems = { ett = { extends = "tva\u030a" }, "tv\u00e5" = {} }""")
    )
    assert (design.baseline, list(design.systems["c"])) == ("två", ["ett", "två"])


def numbered_lines(count):
    return [f"line {''.join(chr(ord('a') + int(digit)) for digit in str(number))}" for number in range(count)]


def parts(project, role, output="out"):
    files = sorted((project.folder / output).glob(f"cache/split/*/*/{role}.txt"))
    return [set(file.read_text().splitlines()) for file in files]


def test_a_split_is_80_10_10_and_goes_by_the_seed(project):
    (project.folder / "all.txt").write_text("\n".join(numbered_lines(200)))
    text = 'metrics = ["kspc"]\nsystems.a = {}\ncorpora.c.files = "all.txt"'
    project.run(text)
    project.run(f"seed = 1\n{text}", output="other")
    (train,), (dev,), (test,) = (parts(project, role) for role in ("train", "dev", "test"))
    assert (len(train), len(dev), len(test), len(train | dev | test)) == (160, 20, 20, 200)
    assert parts(project, "test", "other") != [test]


def test_folds_test_each_line_once(project):
    (project.folder / "all.txt").write_text("\n".join(numbered_lines(50)))
    run = project.run('metrics = ["unknown"]\nsystems.a = {}\ncorpora.c = { files = "all.txt", folds = 3 }')
    assert sorted(line for test in parts(project, "test") for line in test) == sorted(numbered_lines(50))
    for train, dev, test in zip(*(parts(project, role) for role in ("train", "dev", "test")), strict=True):
        assert len(train) + len(dev) + len(test) == len(train | dev | test) == 50
    assert run.values["keyboard", "a"] == {"unknown": 50}


def test_shared_sentences_are_counted(project):
    (project.folder / "train.txt").write_text("Good morning. Is it tea?\nIt is.\n")
    (project.folder / "test.txt").write_text("is it TEA\nIt is. It is not.\nGood night.\n")
    assert "2 of 4 test sentences (50.0%) are also in the training text" in project.run("systems.a = {}").out


def test_the_quick_example_is_sound(cli):
    assert "trained without longer" in cli("experiment", EXAMPLES / "quick.toml", "--check").out


@pytest.mark.parametrize("name", ["op-ngram", "thesis", "shipped"])
def test_the_examples_that_need_data_are_sound(cli, data, name):
    checked = cli("experiment", EXAMPLES / f"{name}.toml", "--check", "--data", data)
    assert (checked.code, checked.err) == (0, "")
