"""What `--check` catches, and what it warns of."""

import pytest

SCORE = "    def score(self, context, candidates):\n        return [1] * len(candidates)\n"
TRAIN = "    def train(self, corpus): pass\n"
SAVE = "    def save(self, path): path.write_text('x')\n"
ON_ENGLISH = 'systems.a.model = "en"\n'


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("    pass", "no score method"),
        (SCORE.replace("[1] *", "1 / 0 *"), "ZeroDivisionError"),
        (SCORE + TRAIN, "no save method"),
        (SCORE + TRAIN + SAVE + "    def load(self, path): int(path.read_text())", "ValueError"),
        (SCORE + "    def advance(self, state, token): pass", "no start method"),
    ],
)
def test_a_plugin_that_would_fail_in_the_run(project, refusal, body, cause):
    (project.folder / "bad.py").write_text(f"class Bad:\n{body}")
    file = project.write('systems.a.add_scorers.bad.kind = "bad.py:Bad"')
    assert cause in refusal("experiment", file, "--check")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            ON_ENGLISH + 'systems.a.add_scorers.i.kind = "mine.py:Initials"\ncorpora.c.test = "test.txt"',
            "no text to train 'i' on",
        ),
        (ON_ENGLISH + 'corpora.c.test = "empty.txt"', "no lines with words"),
        ('systems.a = {}\ncorpora.c = { files = "test.txt", folds = 30 }', "too few lines"),
        ('systems.a = { model = "en", tune = "grid", grid_steps = 100 }', "grid is too large"),
        ('systems.a = { model = "en", tune = "added" }', "add_scorers"),
        ("systems.a.add_scorers.afinity = 1", "systems.a.add_scorers: Unknown scorer"),
        (
            'systems.a.add_scorers.pos = 1\ncorpora.c = { files = "train.txt", language = "eo" }',
            "cannot be trained",
        ),
    ],
)
def test_a_file_that_would_fail_in_the_run(project, refusal, text, cause):
    (project.folder / "empty.txt").write_text("1 2 3\n")
    assert cause in refusal("experiment", project.write(text), "--check")


def test_a_folder_that_cannot_be_saved_to_is_refused_before_the_work(project, refusal):
    file, out = project.write("systems.a = {}"), project.folder / "out"
    assert "is not a model" in refusal("experiment", file, "-o", out, "--save", project.folder)
    assert not out.exists()


@pytest.mark.parametrize(
    ("text", "caution"),
    [
        (ON_ENGLISH + 'corpora.c = { dev = "test.txt", test = "./test.txt" }', "the dev and the test"),
        (ON_ENGLISH + 'corpora.c = { dev = "copy.txt", test = "test.txt" }', "the dev and the test"),
        (ON_ENGLISH + 'modes = ["keyboard"]\ncorpora.c.test = "greek.txt"', "script"),
        ('systems.a = {}\ncorpora.c = { train = "train.txt", test = "greek.txt" }', "script"),
        ('systems.a = {}\ncorpora.c = { files = "greek.txt", language = "el" }', "layout"),
        ('modes = ["keyboard"]\nsystems.a = {}\ncorpora.c = { files = "greek.txt", language = "el" }', None),
        ('systems.a = { model = "en", scorers.neural = 1 }', "add_scorers"),
        ('systems.a = { model = "en", tune = "learned", sweep.scorers.pos = [1, 2] }', "then fits it"),
        (ON_ENGLISH, None),
    ],
)
def test_what_would_mislead_is_warned_of_once(project, cli, text, caution):
    (project.folder / "copy.txt").write_bytes((project.folder / "test.txt").read_bytes())
    (project.folder / "greek.txt").write_text("Θέλω ένα ποτήρι νερό.\n" * 20)
    checked = cli("experiment", project.write(text), "--check")
    assert checked.code == 0
    assert sum(caution in line for line in checked.err.splitlines()) == 1 if caution else not checked.err
