import json
import textwrap
from types import SimpleNamespace

import pytest

SCORERS = """
import math
from pathlib import Path


class Short:
    def __init__(self, power: float = 1.0):
        self.power = power

    def score(self, context, candidates):
        return [len(word) ** -self.power for word in candidates.words]


class Initials:
    '''How often each first letter followed the last word's.'''

    def train(self, corpus):
        pairs = [a.key[0] + b.key[0] for each in corpus.sentences() for a, b in zip(each, each[1:])]
        self.pairs = "".join(f"{pair} " for pair in sorted(pairs)[::7])

    def save(self, path):
        path.write_text(self.pairs)

    def load(self, path):
        self.pairs = path.read_text()

    def start(self, previous):
        return " "

    def advance(self, state, token):
        return token.key[0]

    def score(self, context, candidates, state):
        counts = {first: self.pairs.count(state + first) for first in {key[0] for key in candidates.keys}}
        return [1 + counts[key[0]] for key in candidates.keys]
"""


@pytest.fixture
def project(tmp_path, babble, cli):
    """A folder with train.txt, dev.txt, test.txt and mine.py. `run` takes the text of an experiment file."""
    for seed, (name, lines) in enumerate({"train": 300, "dev": 25, "test": 25}.items()):
        (tmp_path / f"{name}.txt").write_text(babble(lines, seed))
    (tmp_path / "mine.py").write_text(SCORERS)

    def write(text):
        corpus = '\n[corpora.c]\ntrain = "train.txt"\ndev = "dev.txt"\ntest = "test.txt"\n'
        (tmp_path / "it.toml").write_text(textwrap.dedent(text) + ("" if "corpora" in text else corpus))
        return tmp_path / "it.toml"

    def run(text, *flags, output="out"):
        jobs = () if {"--jobs", "--scheduler"} & set(flags) else ("--jobs", 1)
        finished = cli("experiment", write(text), "-o", tmp_path / output, *jobs, *flags)
        assert finished.code == 0, finished.err
        results = json.loads((tmp_path / output / "results.json").read_text())
        rows = {(each["mode"], row["system"]): row for each in results["comparisons"] for row in each["rows"]}
        steps = finished.err.partition("Steps done: ")[2].partition(".")[0].split(", ")
        return SimpleNamespace(
            results=results,
            rows=rows,
            values={
                key: {name: each["value"] for name, each in row["figures"].items()}
                for key, row in rows.items()
            },
            done={step.split()[1]: int(step.split()[0]) for step in steps if step[0].isdigit()},
            out=finished.out,
            err=finished.err,
        )

    return SimpleNamespace(folder=tmp_path, write=write, run=run)


@pytest.fixture(autouse=True)
def no_plots(request, monkeypatch):
    """Drawing is most of the time of a small experiment."""
    if "report" not in request.node.name:
        monkeypatch.setattr("rerank.experiments.reports.page.plots", lambda comparison: [])
