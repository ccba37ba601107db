"""What is done again, and what is not."""

import shutil
import subprocess
import sys

from toy_grammar import Grammar

from rerank.model.folder import open_model
from rerank.training.recipe import parse_recipe

EXPERIMENT = """
    metrics = ["ksr", "mrr"]
    modes = ["keyboard"]
    [systems.plain]
    [systems.mixed.scorers]
    ngram = 1
    initials = { kind = "mine.py:Initials", weight = 0.5 }
    vowels = { kind = "vowels.py:Vowels" }
"""
VOWELS = """
import os, signal
from letters import VOWELS

class Vowels:
    def score(self, context, candidates):
        if os.environ.get("DIE_WHILE_SCORING"):
            os.kill(os.getpid(), signal.SIGKILL)
        return [1 + sum(map(word.count, VOWELS)) for word in candidates.words]
"""


def with_vowels(project):
    (project.folder / "vowels.py").write_text(VOWELS)
    (project.folder / "letters.py").write_text("VOWELS = 'a'")
    return project


def test_only_what_changed_is_done_again(project):
    first = with_vowels(project).run(EXPERIMENT)
    assert (first.done["counting"], first.done["training"], first.done["column"]) == (1, 1, 3)
    again = project.run(EXPERIMENT)
    assert (again.done, again.results) == ({}, first.results)

    reweighted = project.run(EXPERIMENT.replace("0.5", "5"))
    assert reweighted.done == {"cell": 1, "consistencycheck": 1}
    assert reweighted.values != first.values

    (project.folder / "letters.py").write_text("VOWELS = 'bcd'")
    edited = project.run(EXPERIMENT)
    assert edited.done == {"column": 1, "cell": 1, "consistencycheck": 1}
    assert edited.values != first.values
    assert edited.results["signature"]["id"] != first.results["signature"]["id"]

    mine = project.folder / "mine.py"
    mine.write_text(mine.read_text().replace("[::7]", "[::9]"))
    assert project.run(EXPERIMENT).done == {"training": 1, "column": 1, "cell": 1, "consistencycheck": 1}

    shutil.copy(project.folder / "dev.txt", project.folder / "test.txt")
    assert project.run(EXPERIMENT).done.keys() == {"split", "lists", "column", "cell", "consistencycheck"}


def test_a_killed_run_resumes_and_ends_as_an_unbroken_one(project, monkeypatch):
    file = with_vowels(project).write(EXPERIMENT)
    with monkeypatch.context() as patch:
        patch.setenv("DIE_WHILE_SCORING", "1")
        command = [sys.executable, "-m", "rerank", "experiment", file, "-o", "out", "--jobs", "1"]
        assert subprocess.run(command, cwd=project.folder, check=False).returncode == -9
    resumed = project.run(EXPERIMENT)
    assert not resumed.done.keys() & {"split", "counting", "training"}
    assert resumed.results == project.run(EXPERIMENT, output="unbroken").results


def test_a_scorer_that_depends_on_the_order_of_calls_is_refused(project, refusal):
    (project.folder / "dice.py").write_text(
        "import random\n"
        "class Dice:\n"
        "    def score(self, context, candidates):\n"
        "        return [random.random() for _ in candidates.words]\n"
    )
    file = project.write('systems.a.scorers.dice.kind = "dice.py:Dice"')
    assert "in two ways" in refusal("experiment", file, "-o", project.folder / "out", "--jobs", 1)


def test_a_failing_scorer_is_named_with_its_line(project, refusal):
    (project.folder / "bad.py").write_text("class Bad:\n    def score(self, *_):\n        return 1 / 0\n")
    file = project.write('systems.a.scorers.bad.kind = "bad.py:Bad"')
    message = refusal("experiment", file, "-o", project.folder / "out", "--jobs", 1)
    assert "'bad' raised ZeroDivisionError at bad.py, line 3" in message


def test_nothing_is_kept_from_code_that_is_edited_during_the_run(project, refusal):
    (project.folder / "restless.py").write_text(
        "class Restless:\n"
        "    def score(self, context, candidates):\n"
        "        with open(__file__, 'a') as file:\n"
        "            file.write('#')\n"
        "        return [1] * len(candidates)\n"
    )
    file = project.write('modes = ["keypad"]\nsystems.a.scorers = { r.kind = "restless.py:Restless" }')
    assert "edited during the run" in refusal("experiment", file, "-o", project.folder / "out", "--jobs", 1)
    assert not list(project.folder.glob("out/cache/column/*"))


def test_an_edited_word_list_is_counted_again(project):
    experiment = 'metrics = ["unknown"]\nmodes = ["keyboard"]\nsystems.a.words.lists = ["list.txt"]'
    (project.folder / "list.txt").write_text("zebra")
    assert project.run(experiment).values["keyboard", "a"]["unknown"] > 0
    (project.folder / "list.txt").write_text((project.folder / "test.txt").read_text())
    assert project.run(experiment).values["keyboard", "a"]["unknown"] == 0


def test_a_treebank_s_parser_outlasts_a_change_of_scorer_and_is_in_the_saved_recipe(project):
    grammar = Grammar(seed=1)
    (project.folder / "toy.conllu").write_text("".join(grammar.sentence().to_conllu() for _ in range(20)))
    experiment = """
        metrics = ["perplexity"]
        systems.a.resources.syntax.treebank = "toy.conllu"
        systems.a.scorers.category.depth = 1
    """
    assert project.run(experiment).done["parsing"] == 1
    done = project.run(experiment.replace("depth = 1", "depth = 2"), "--save", project.folder / "saved").done
    assert done == {"training": 1, "perplexity": 1}
    recipe = parse_recipe(open_model(project.folder / "saved").recipe, "the manifest")
    assert recipe.scorers == {"category": {"kind": "category", "weight": 1.0, "depth": 2}}
    assert recipe.resources == {"syntax": {"treebank": "toy.conllu"}}


def test_a_sample_of_lines_can_be_folded_without_dev_text(project):
    corpus = 'corpora.c = { files = "train.txt", lines = 40, folds = 2, hold_out = 0 }'
    sizes = project.run(f'metrics = ["perplexity"]\n{corpus}\n[systems.a]').results["corpora"]["c"]
    assert {role: part["lines"] for role, part in sizes.items()} == {"train": 40, "test": 40}
