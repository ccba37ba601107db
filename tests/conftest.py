import itertools
import os
import random
from pathlib import Path
from types import SimpleNamespace

import pytest
import windows_rule
from hypothesis import settings

import rerank
from rerank.cli import main
from rerank.training.recipe import parse_recipe
from rerank.training.trainer import train

settings.register_profile("quick", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("quick")

SAMPLE = """\
I would like a cup of tea.
I would like a glass of water, please.
We don't know if the café in London is open.
Ask Dr. Lind about the good news.
She said "good morning" and went home.
It costs 3.50 at the café.
They have gone home.
I don't like the hood of this coat.
"""


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Every test, and the making of its fixtures, runs under Windows' rule for files in use."""
    if item.get_closest_marker("unix_files"):
        return (yield)
    with windows_rule.enforced() as refused:
        result = yield
    assert not refused, "Windows would not rename or delete these, which are open or mapped"
    return result


pytest_runtest_setup = pytest_runtest_call


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("RERANK_DATA"):
        pytest.skip("needs the corpora: set RERANK_DATA")
    return Path(os.environ["RERANK_DATA"])


@pytest.fixture(scope="session")
def sample():
    return SAMPLE


@pytest.fixture(scope="session")
def trained(tmp_path_factory):
    """trained(text or {source: text}, **recipe) gives a model folder. Bytes are written as they are."""

    def build(texts, plugins=(), jobs=None, source=None, **recipe):
        folder = tmp_path_factory.mktemp("model")
        sources = {}
        for name, text in (texts if isinstance(texts, dict) else {"text": texts}).items():
            (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
            sources[name] = {"files": [str(folder / name)], **(source or {}).get(name, {})}
        recipe = {"dev": sources.pop("dev", None), "sources": sources, "scorers": {"ngram": 1}, **recipe}
        train(parse_recipe(recipe, "test"), folder / "model", plugins=plugins, jobs=jobs)
        return folder / "model"

    return build


@pytest.fixture(scope="session")
def tiny(trained):
    return trained(SAMPLE)


@pytest.fixture(scope="session")
def english():
    return rerank.load("en", strict=True)


@pytest.fixture(scope="session")
def babble():
    """babble(lines, seed) gives text over a few hundred made-up words with Zipf's frequencies."""

    def build(lines, seed=0, letters="abcdg"):
        words = ["".join(w) for size in (1, 2, 3, 4) for w in itertools.product(letters, repeat=size)][:400]
        random.Random(0).shuffle(words)
        weights = [1 / rank**1.2 for rank in range(1, len(words) + 1)]
        rng = random.Random(seed)
        return "".join(
            " ".join(rng.choices(words, weights, k=rng.randint(1, 9))) + "\n" for _ in range(lines)
        )

    return build


@pytest.fixture(scope="session")
def plugin():
    """plugin(scorer={"name": factory}, ...) gives an object that registers them."""

    def build(**roles):
        @rerank.hookimpl
        def rerank_register(registry):
            for role, factories in roles.items():
                for name, factory in factories.items():
                    getattr(registry, role)(name, factory)

        return SimpleNamespace(rerank_register=rerank_register)

    return build


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        return SimpleNamespace(code=stopped.value.code, out=out, err=err)

    return run


@pytest.fixture
def refusal(cli):
    """Runs a command that must fail with one line, and gives the line."""

    def run(*arguments):
        result = cli(*arguments)
        assert (result.code, result.out, len(result.err.splitlines())) == (1, "", 1), result
        return result.err

    return run
